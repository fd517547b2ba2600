using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Solvers.Mapping;

/// <summary>The best routing that a published solver has met. Each better one that is valid is reported.</summary>
internal sealed class BestRouting(IpNetwork network, SolverRun run)
{
    private readonly ShortestRoutes shortest = new(network);
    private (int Violations, double Cost) score = (int.MaxValue, 0);
    private int[][]? routes;

    /// <summary>Whether it is valid and costs no more than the shortest routes, so that no search can beat it.</summary>
    public bool IsOptimal => score.Violations == 0 && PlanStanding.Meet(score.Cost, shortest.Bound);

    /// <param name="routing">A complete routing.</param>
    /// <param name="violations">How far it is from valid, by the solver's own measure; 0 if it is survivable and fits.</param>
    public void Offer(IpRouting routing, int violations)
    {
        if (violations < score.Violations || (violations == score.Violations && routing.Cost < score.Cost - 1e-9))
        {
            score = (violations, routing.Cost);
            var snapshot = routes = routing.Snapshot();
            if (violations == 0 && routing.Unrouted == 0)
            {
                run.Report(new Improvement(routing.Cost, shortest.Bound, () => MappingPlan.Build(network, snapshot, shortest.Bound)));
            }
        }
    }

    /// <summary>The plan of the best routing, or of the shortest routes if the solver completed none.</summary>
    public Plan ToPlan(string counted, long count)
    {
        var plan = MappingPlan.Build(network, routes ?? shortest.Routes, shortest.Bound);
        plan.Statistics[counted] = count;
        return plan;
    }
}
