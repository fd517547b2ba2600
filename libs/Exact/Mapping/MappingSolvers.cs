using Waveplan.Core;

namespace Waveplan.Exact;

/// <summary>The solvers of <c>map</c>, the default first.</summary>
internal static class MappingSolvers
{
    public static IReadOnlyList<ISolver> All { get; } = [];
}
