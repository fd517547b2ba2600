using Waveplan.Core;
using Waveplan.Solvers.Assignment;
using Waveplan.V1;

namespace Waveplan.Exact;

/// <summary>The default solver of <c>assign</c>.</summary>
internal sealed class AutoAssignmentSolver : ISolver
{
    public string Name => "auto";

    public PlanningTask.KindOneofCase Task => PlanningTask.KindOneofCase.Assign;

    public string Summary => "First fit on the shortest routes.";

    public IReadOnlyList<Parameter> Parameters { get; } = [];

    public Plan Solve(Problem problem, SolverRun run) => new FirstFitSolver().Solve(problem, run);
}
