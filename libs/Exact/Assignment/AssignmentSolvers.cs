using Waveplan.Core;
using Waveplan.Solvers.Assignment;

namespace Waveplan.Exact;

/// <summary>The solvers of <c>assign</c>, the default first.</summary>
internal static class AssignmentSolvers
{
    public static IReadOnlyList<ISolver> All { get; } = [new AutoAssignmentSolver(), new BeeColonySolver(), new FirstFitSolver()];
}
