using Waveplan.Core;
using Waveplan.Exact.Mapping;
using Waveplan.Solvers.Mapping;

namespace Waveplan.Exact;

/// <summary>The solvers of <c>map</c>, the default first.</summary>
internal static class MappingSolvers
{
    public static IReadOnlyList<ISolver> All { get; } =
        [new AutoMappingSolver(), new FastSurvSolver(), new EvolutionSolver(), new AntColonySolver(), new CutSetSolver()];
}
