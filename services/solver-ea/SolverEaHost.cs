using Waveplan.Hosting;
using Waveplan.Solvers.Mapping;

namespace Waveplan.SolverEa;

/// <summary>The evolutionary algorithm for <c>map</c>, as a service.</summary>
internal static class SolverEaHost
{
    public static SolverService Service => new("solver-ea", new EvolutionSolver());
}
