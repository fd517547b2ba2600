using Waveplan.Core;
using Waveplan.Solvers;
using Waveplan.V1;

namespace Waveplan.Exact.Assignment;

/// <summary>The default solver of <c>assign</c>. See <see cref="AutoAssignment"/>.</summary>
internal sealed class AutoAssignmentSolver : ISolver
{
    public string Name => "auto";

    public PlanningTask.KindOneofCase Task => PlanningTask.KindOneofCase.Assign;

    public string Summary =>
        "An ejection search guided by the prices of a flow relaxation, which also bounds it; exact on small instances.";

    public IReadOnlyList<Parameter> Parameters { get; } = [ExactParameters.AssignIterations];

    public Plan Solve(Problem problem, SolverRun run) =>
        new AutoAssignment(problem, run, run.Parameters.Get(ExactParameters.AssignIterations) is > 0 and var moves ? moves : null).Solve();
}
