using Waveplan.Exact;
using Waveplan.Hosting;

namespace Waveplan.SolverAuto;

/// <summary>The default solvers, in the only service that carries OR-Tools.</summary>
internal static class SolverAutoHost
{
    public static SolverService Service =>
        new("solver-auto", Planner.Solvers.All.Where(solver => solver.Name is "auto" or "ilp" or "first-fit"));
}
