using Waveplan.Core;

namespace Waveplan.Solvers.Mapping;

/// <summary>One thread's heuristic search: negotiate until the routing is valid, anneal it, light it, and offer it.</summary>
internal sealed class MappingSearch
{
    /// <summary>The first round's moves for each lightpath. Each later round is longer.</summary>
    private const int FirstEffort = 4;
    private const int MostEffort = 2_000;
    private const double Heat = 0.25;

    private readonly IpNetwork network;
    private readonly Incumbent incumbent;
    private readonly IpRouting routing;
    private readonly Negotiation negotiation;
    private readonly EjectionAnnealer annealer;
    private readonly ContinuitySearch? continuity;
    private long effort = FirstEffort;

    public MappingSearch(IpNetwork network, DistanceGuide guide, Incumbent incumbent, SeededRandom random)
    {
        (this.network, this.incumbent) = (network, incumbent);
        routing = new IpRouting(network);
        negotiation = new Negotiation(network, routing, guide, random);
        annealer = new EjectionAnnealer(network, routing, guide, random);
        continuity = network.ConvertsEverywhere ? null : new ContinuitySearch(network, guide, random);
    }

    /// <summary>Searches on from the best mapping so far, for longer than the round before.</summary>
    public void Round(StopRule stop)
    {
        Improve(incumbent.Best.Routes, effort, effort == FirstEffort ? 0 : Heat, stop);
        effort = Math.Min(MostEffort, 2 * effort);
    }

    /// <summary>Mends routes that are nearly valid, such as those of a relaxation, while keeping as much of them as it can.</summary>
    public void Repair(int[][] routes, StopRule stop)
    {
        negotiation.Forget();
        Improve(routes, 2 * FirstEffort, heat: 0, stop);
    }

    private void Improve(int[][] start, long movesEach, double heat, StopRule stop)
    {
        var moves = movesEach * network.LightpathCount;
        routing.Load(start);
        if (!incumbent.IsInfeasible && !negotiation.Settle(10 * moves, stop) && incumbent.Best.Standing != Standing.Worst)
        {
            routing.Load(incumbent.Best.Routes);
        }

        annealer.Adopt(stop);
        var best = Keep();
        annealer.Anneal(moves, heat, best.Standing, () => best = Keep(), stop);
        if (continuity is not null && best.Standing.Beats(incumbent.Best.Standing))
        {
            continuity.Light(best.Routes, moves, incumbent, stop);
        }
    }

    private Candidate Keep()
    {
        var candidate = new Candidate(routing.Snapshot(), annealer.Standing);
        if (continuity is null)
        {
            incumbent.Offer(candidate);
        }

        return candidate;
    }
}
