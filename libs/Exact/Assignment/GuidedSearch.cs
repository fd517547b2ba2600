using Waveplan.Core;
using Waveplan.Solvers.Assignment;

namespace Waveplan.Exact.Assignment;

/// <summary>
/// The search of <c>auto</c> for one set of converters: first serve as many lightpaths as possible, and then, if that is the goal,
/// serve those with the fewest wavelengths. Each stage ends as soon as it meets its bound.
/// </summary>
internal sealed class GuidedSearch(Traffic traffic, AssignmentGuides guides, bool[] converters, int seed)
{
    private const int MovesInRound = 10_000;

    /// <summary>
    /// How many arcs the relaxation may look at for each move, which gives it about a third of the time until it has finished.
    /// </summary>
    private const int SweepWorkForMove = 12;

    public int Threads { get; init; } = 1;

    /// <summary>Whether it goes on tightening the shared bounds, which only one search at a time may do.</summary>
    public bool Tightens { get; init; }

    public Action<AssignmentResult> Report { get; init; } = _ => { };

    /// <summary>The moves that each thread has been given.</summary>
    public long Moves { get; private set; }

    /// <summary>First fit on shortest routes, which takes next to no time.</summary>
    public AssignmentResult FirstResult(StopRule stop)
    {
        var firstFit = new FirstFit(traffic, lightpath => traffic.CommodityFor(lightpath).Shortest is { } route ? [route] : []);
        var allocation = firstFit.Allocate(converters, stop);
        return new AssignmentResult(traffic, allocation) { HasBound = true, FewestWavelengths = Math.Min(1, allocation.Top) };
    }

    /// <param name="result">The best so far.</param>
    /// <param name="moves">The most for each thread in each stage.</param>
    /// <param name="stop">When to end.</param>
    public AssignmentResult Improve(AssignmentResult result, long moves, StopRule stop)
    {
        if (result.Allocation.Served < Math.Min(traffic.Routable, result.MostServed) && !stop.Reached)
        {
            var allocation = result.Allocation;
            var width = traffic.Maximises ? traffic.Dark(1).Width
                : Math.Max(allocation.Top, traffic.HighestListed) + traffic.Routable - allocation.Served;
            result = Stage(result, guides.Serving, width, moves, traffic.Maximises ? stop : stop.Within(stop.Remaining / 2));
        }

        return traffic.Maximises || result.Allocation.Top <= result.FewestWavelengths || stop.Reached
            ? result
            : Stage(result, guides.Narrowing(result.Allocation), result.Allocation.Top - 1, moves, stop);
    }

    private AssignmentResult Stage(AssignmentResult result, AssignmentGuide guide, int width, long moves, StopRule stop)
    {
        var (relaxation, tariff) = guide;
        var quest = new Quest(tariff, relaxation.Lightpaths, converters, width, Narrows: relaxation is WavelengthRelaxation);
        var team = new SearchTeam(quest, result.Allocation, seed, Threads);
        result = Updated(result, team.Best, relaxation);
        if (!team.Meets(relaxation.Bound) && Quest.Room(traffic, width) == 0)
        {
            return result with { Note = "the network has too many channels to search, so this is the first fit on shortest routes." };
        }

        var movesForSweep = 1 + (relaxation.WorkOfSweep / SweepWorkForMove);
        while (!team.Meets(relaxation.Bound) && team.Moves < moves && !stop.Reached)
        {
            var sweepsMade = team.Moves / movesForSweep;
            team.Round(Math.Min(MovesInRound, moves - team.Moves), relaxation.Bound, stop);
            relaxation.Tighten(Tightens && !team.Meets(relaxation.Bound) ? (int)((team.Moves / movesForSweep) - sweepsMade) : 0, stop);
            result = Updated(result, team.Best, relaxation);
        }

        Moves += team.Moves;
        team.Salvage();
        return Updated(result, team.Best, relaxation);
    }

    private AssignmentResult Updated(AssignmentResult result, Allocation best, FlowRelaxation relaxation)
    {
        var updated = relaxation is WavelengthRelaxation
            ? result with { Allocation = best, FewestWavelengths = Math.Max(result.FewestWavelengths ?? 0, relaxation.Bound) }
            : result.With(best) with { MostServed = Math.Min(result.MostServed, relaxation.Bound + traffic.Possible - traffic.Routable) };
        if (updated != result)
        {
            Report(updated);
        }

        return updated;
    }
}
