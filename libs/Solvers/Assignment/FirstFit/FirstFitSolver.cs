using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Solvers.Assignment;

/// <summary>
/// The everyday baseline: the demands in their order, each on the first of its k shortest routes that has a free wavelength.
/// </summary>
internal sealed class FirstFitSolver : ISolver
{
    private static readonly Parameter<int> Routes = Parameter.Whole("routes", 5, 1, 1_000, "Shortest routes to try for each demand.");

    public string Name => "first-fit";

    public PlanningTask.KindOneofCase Task => PlanningTask.KindOneofCase.Assign;

    public string Summary => "Each demand in turn takes the lowest free wavelength on the first of its shortest routes that has one.";

    public IReadOnlyList<Parameter> Parameters { get; } = [Routes];

    public Plan Solve(Problem problem, SolverRun run)
    {
        var traffic = new Traffic(problem, run.Stop);
        var candidates = run.Candidates(problem, run.Parameters.Get(Routes), run.Stop.Within(run.Stop.Remaining / 2));
        var firstFit = new FirstFit(traffic, lightpath => candidates[problem.DemandOf[lightpath]]);
        var baseline = firstFit.Allocate(problem.Converters, run.Stop);
        run.Report(new AssignmentResult(traffic, baseline).ToImprovement());
        var (placed, best) = new ConverterPlacement(traffic, run.Threads, firstFit.Allocate).Choose(baseline, run.Stop);
        return new AssignmentResult(traffic, best) { Placed = placed }.ToPlan();
    }
}
