using Waveplan.Core;
using Waveplan.Exact.Protection;
using Waveplan.Solvers.Protection;

namespace Waveplan.Exact;

/// <summary>The solvers of <c>protect</c>, the default first.</summary>
internal static class ProtectionSolvers
{
    public static IReadOnlyList<ISolver> All { get; } = [new AutoProtectionSolver(), new EdaSolver(), new GreedySolver()];
}
