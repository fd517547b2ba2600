using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Solvers.Mapping;

/// <summary>The best routing that a published solver has met. Each better one that makes a complete plan is reported.</summary>
internal sealed class BestRouting(IpNetwork network, SolverRun run)
{
    private (int Violations, double Cost) score = (int.MaxValue, 0);
    private int[][]? routes;

    /// <summary>The best that makes a complete plan. With continuity a cheaper routing may find no wavelengths.</summary>
    private int[][]? complete;

    public ShortestRoutes Shortest { get; } = new(network, run.Stop);

    /// <summary>Whether it has no violation and costs no more than the shortest routes, so that no search can beat it.</summary>
    public bool IsOptimal => score.Violations == 0 && PlanStanding.Meet(score.Cost, Shortest.Bound);

    /// <param name="routing">A complete routing.</param>
    /// <param name="violations">How far it is from valid, by the solver's own measure.</param>
    public void Offer(IpRouting routing, int violations)
    {
        if (violations < score.Violations || (violations == score.Violations && routing.Cost < score.Cost - 1e-9))
        {
            score = (violations, routing.Cost);
            var snapshot = routes = routing.Snapshot();
            if (violations == 0 && IsComplete(routing, snapshot))
            {
                complete = snapshot;
                run.Report(new Improvement(routing.Cost, Shortest.Bound, () => MappingPlan.Build(Shortest, snapshot, Shortest.Bound)));
            }
        }
    }

    /// <summary>The plan of the best routing, or of the shortest routes if the solver completed none.</summary>
    public Plan ToPlan(string counted, long count)
    {
        var plan = MappingPlan.Build(Shortest, complete ?? routes ?? Shortest.Routes, Shortest.Bound);
        plan.Statistics[counted] = count;
        return plan;
    }

    /// <summary>The published measures miss an IP network that is in parts, a router that holds it together, and continuity.</summary>
    private bool IsComplete(IpRouting routing, int[][] snapshot) =>
        network.IsConnected && routing.Unrouted == 0 && routing.CountSplits() == 0
        && (network.ConvertsEverywhere || Array.TrueForAll(Wavelengths.Assign(network, snapshot), assigned => assigned.Length > 0));
}
