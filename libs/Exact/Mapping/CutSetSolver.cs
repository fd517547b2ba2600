using Google.OrTools.LinearSolver;
using Waveplan.Core;
using Waveplan.Solvers;
using Waveplan.Solvers.Mapping;
using Waveplan.V1;

namespace Waveplan.Exact.Mapping;

/// <summary>
/// The integer program of Modiano and Narula-Tam, "Survivable lightpath routing: a new approach to the design of WDM-based networks": a
/// unit flow for each lightpath, and no failure may cut all lightpaths of a cut set. It starts with the cuts around single routers, and
/// adds the others as solutions violate them.
/// </summary>
internal sealed class CutSetSolver : ISolver
{
    /// <summary>The model has a variable for each lightpath and arc, and handing it to SCIP cannot be interrupted.</summary>
    private const long MostVariables = 1_000_000;

    public string Name => "ilp";

    public PlanningTask.KindOneofCase Task => PlanningTask.KindOneofCase.Map;

    public string Summary => "The cut-set integer program of Modiano and Narula-Tam, on SCIP.";

    public IReadOnlyList<Parameter> Parameters { get; } = [ExactParameters.SingleNodeRelaxation];

    public IEnumerable<InputError> Refusals(Problem problem, ParameterValues parameters) =>
        problem.DemandOf.Sum(demand => 1L + problem.Requests[demand].Via.Length) * problem.Graph.ArcCount
        is > MostVariables and var variables
            ? [new InputError("solver", $"ilp would need {variables:N0} variables, and takes at most {MostVariables:N0}. Use auto.")]
            : [];

    public Plan Solve(Problem problem, SolverRun run)
    {
        var network = new IpNetwork(problem);
        var shortest = new ShortestRoutes(network, run.Stop);
        var (routes, bound) = (shortest.Routes, shortest.Bound);
        var finder = new PartitionFinder(network);
        using var model = new FlowModel(network, run.Stop);
        foreach (var star in Partition.Stars(network).TakeWhile(_ => !run.Stop.Reached))
        {
            model.Forbid(star);
        }

        while (network.LightpathCount > 0)
        {
            var status = model.Solver.SolveUntil(run.Stop);
            if (status is not (Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE))
            {
                return MappingPlan.Build(shortest, routes, bound, infeasible: status == Solver.ResultStatus.INFEASIBLE);
            }

            routes = model.Routes();
            var cost = routes.Sum(route => network.CostOf(route));
            var proven = status == Solver.ResultStatus.OPTIMAL ? cost : network.RoundUp(model.Solver.Objective().BestBound());
            bound = Math.Max(bound, Math.Min(cost, proven));
            run.Report(new Improvement(null, bound));
            var cuts = finder.Violated(routes).Where(partition => partition.Parts == 2).ToList();
            if (cuts.Count == 0 || run.Parameters.Get(ExactParameters.SingleNodeRelaxation))
            {
                break;
            }

            cuts.ForEach(model.Forbid);
        }

        return MappingPlan.Build(shortest, routes, bound, infeasible: !network.IsConnected && network.LightpathCount > 0);
    }
}
