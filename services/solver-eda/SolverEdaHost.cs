using Waveplan.Hosting;
using Waveplan.Solvers.Protection;

namespace Waveplan.SolverEda;

/// <summary>The estimation of distribution algorithm and the greedy heuristic for <c>protect</c>, as a service.</summary>
internal static class SolverEdaHost
{
    public static SolverService Service => new("solver-eda", new EdaSolver(), new GreedySolver());
}
