using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Exact;

/// <summary>Plans with any of Waveplan's solvers.</summary>
public static class Planner
{
    /// <summary>Every solver. The first of each task is its default.</summary>
    internal static SolverTable Solvers { get; } = new(
    [
        .. MappingSolvers.All,
        .. ProtectionSolvers.All,
        .. AssignmentSolvers.All,
    ]);

    /// <summary>Returns a verified plan. Cancelling ends the search and still returns its best plan.</summary>
    /// <exception cref="InvalidInputException">The instance, the task or the options have faults.</exception>
    public static Plan Solve(Instance instance, PlanningTask task, SolveOptions? options = null, CancellationToken cancellation = default) =>
        new PlanningEngine(Solvers).Solve(instance, task, options ?? new SolveOptions(), null, cancellation);
}
