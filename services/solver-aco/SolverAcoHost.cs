using Waveplan.Hosting;
using Waveplan.Solvers.Mapping;

namespace Waveplan.SolverAco;

/// <summary>The ant colony for <c>map</c>, as a service.</summary>
internal static class SolverAcoHost
{
    public static SolverService Service => new("solver-aco", new AntColonySolver());
}
