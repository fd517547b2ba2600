using Waveplan.Core;

namespace Waveplan.Exact;

/// <summary>The solvers of <c>protect</c>, the default first.</summary>
internal static class ProtectionSolvers
{
    public static IReadOnlyList<ISolver> All { get; } = [];
}
