using Google.OrTools.Sat;
using Waveplan.Core;
using Waveplan.Solvers.Assignment;

namespace Waveplan.Exact.Assignment;

/// <summary>Asks CP-SAT for something better than a given allocation, over all routes. If there is nothing, that is the proof.</summary>
/// <param name="catalogue">All routes.</param>
/// <param name="seed">The run's seed.</param>
/// <param name="repeatable">Whether to limit the work by a count as well as by the clock.</param>
internal sealed class ExactAssignment(RouteCatalogue catalogue, int seed, bool repeatable)
{
    private const int MostVariables = 25_000;
    private const int RepeatableWork = 2;

    private readonly Traffic traffic = catalogue.Traffic;

    /// <summary>The result, bettered or proven if possible, and the converters to place for it if it needs others than it had.</summary>
    public (AssignmentResult Result, int[]? Converters) Improve(AssignmentResult result, StopRule stop)
    {
        var (known, toPlace) = (result.Allocation, ConverterPlacement.Rounds(traffic.Problem));
        var mayServeMore = known.Served < result.MostServed;

        // Above the wavelengths that links list or reserve all are alike, so one more for each lightpath is as good as any number.
        var width = traffic.Maximises ? traffic.Dark(1).Width : mayServeMore ? traffic.HighestListed + traffic.Routable : known.Top - 1;
        if (width < 1 || stop.Reached || AssignmentModel.Size(catalogue, width, traffic.Problem.Converters, toPlace) > MostVariables)
        {
            return (result, null);
        }

        var model = new AssignmentModel(catalogue, width, traffic.Problem.Converters, toPlace);
        var score = traffic.Maximises ? model.Served : ((width + 2) * model.Served) - model.Top;
        model.Model.Add(score >= 1 + (traffic.Maximises ? known.Served : ((width + 2L) * known.Served) - known.Top));
        model.Model.AddLinearConstraint(model.Served, known.Served, result.MostServed);
        model.Model.Maximize(score);

        using var solver = new CpSolver();
        var status = Solve(solver, model, stop);
        var found = status is CpSolverStatus.Optimal or CpSolverStatus.Feasible;
        result = found ? result.With(model.Read(solver)) : result;
        if (status is CpSolverStatus.Optimal or CpSolverStatus.Infeasible)
        {
            result = result with { MostServed = result.Allocation.Served, FewestWavelengths = result.Allocation.Top, HoldsForAny = true };
        }

        int[] nodes = [.. model.Placed.Where(entry => found && solver.BooleanValue(entry.Value)).Select(entry => entry.Key)];
        return (result, nodes.Except(result.Placed.Nodes).Any() ? nodes : null);
    }

    /// <summary>
    /// An allocation that meets the goal as well with fewer conversions, the fewest if time allows; null if none is found.
    /// </summary>
    public Allocation? FewerConversions(Allocation known, bool[] converters, StopRule stop)
    {
        var width = traffic.Dark(known.Top).Width;
        if (AssignmentModel.Size(catalogue, width, converters, 0) > MostVariables)
        {
            return null;
        }

        var model = new AssignmentModel(catalogue, width, converters, 0);
        model.Model.Add(model.Served == known.Served);
        model.Model.Add(model.Conversions < known.Conversions);
        model.Model.Minimize(model.Conversions);
        using var solver = new CpSolver();
        return Solve(solver, model, stop) is CpSolverStatus.Optimal or CpSolverStatus.Feasible ? model.Read(solver) : null;
    }

    private CpSolverStatus Solve(CpSolver solver, AssignmentModel model, StopRule stop) =>
        solver.SolveUntil(model.Model, stop, seed, repeatable ? RepeatableWork : null);
}
