using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Exact.Assignment;

/// <summary>The default solver of <c>assign</c>. See <see cref="AutoAssignment"/>.</summary>
internal sealed class AutoAssignmentSolver : ISolver
{
    private static readonly Parameter<int> Iterations =
        Parameter.Whole("iterations", 0, 0, int.MaxValue, "The most moves for each thread, which makes a run repeatable; 0 for no limit.");

    public string Name => "auto";

    public PlanningTask.KindOneofCase Task => PlanningTask.KindOneofCase.Assign;

    public string Summary =>
        "An ejection search guided by the prices of a flow relaxation, which also bounds it; exact on small instances.";

    public IReadOnlyList<Parameter> Parameters { get; } = [Iterations];

    public Plan Solve(Problem problem, SolverRun run) =>
        new AutoAssignment(problem, run, run.Parameters.Get(Iterations) is > 0 and var moves ? moves : null).Solve();
}
