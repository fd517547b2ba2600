using Waveplan.Hosting;
using Waveplan.Solvers.Assignment;

namespace Waveplan.SolverBco;

/// <summary>The bee colony for <c>assign</c>, as a service.</summary>
internal static class SolverBcoHost
{
    public static SolverService Service => new("solver-bco", new BeeColonySolver());
}
