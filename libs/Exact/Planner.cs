using Waveplan.Core;
using Waveplan.Exact.Assignment;
using Waveplan.Exact.Mapping;
using Waveplan.Exact.Protection;
using Waveplan.Solvers.Assignment;
using Waveplan.Solvers.Mapping;
using Waveplan.Solvers.Protection;
using Waveplan.V1;

namespace Waveplan.Exact;

/// <summary>Plans with any of Waveplan's solvers.</summary>
public static class Planner
{
    /// <summary>Every solver. The first of each task is its default.</summary>
    internal static SolverTable Solvers { get; } = new(
        new AutoMappingSolver(), new FastSurvSolver(), new EvolutionSolver(), new AntColonySolver(), new CutSetSolver(),
        new AutoProtectionSolver(), new EdaSolver(), new GreedySolver(),
        new AutoAssignmentSolver(), new BeeColonySolver(), new FirstFitSolver());

    /// <summary>Returns a verified plan. Cancelling ends the search and still returns its best plan.</summary>
    /// <exception cref="InvalidInputException">The instance, the task or the options have faults.</exception>
    public static Plan Solve(
        Instance instance, PlanningTask task, SolveOptions? options = null, CancellationToken cancellation = default) =>
        new PlanningEngine(Solvers).Solve(instance, task, options ?? new SolveOptions(), null, cancellation);
}
