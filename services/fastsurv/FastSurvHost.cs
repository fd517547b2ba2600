using Waveplan.Hosting;
using Waveplan.Solvers.Mapping;

namespace Waveplan.FastSurv;

/// <summary>FastSurv for <c>map</c>, as a service.</summary>
internal static class FastSurvHost
{
    public static SolverService Service => new("fastsurv", new FastSurvSolver());
}
