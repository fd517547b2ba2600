using Google.OrTools.LinearSolver;

namespace Waveplan.Exact.Mapping;

/// <summary>The OR-Tools solvers that mapping uses. None may catch Ctrl-C, which belongs to the host.</summary>
internal static class Backends
{
    /// <summary>With no presolve, GLOP starts each solve from the last basis.</summary>
    public static Solver Linear() => Create("GLOP", "use_preprocessing:false");

    public static Solver Boolean() =>
        Create("SAT", "num_workers:1 linearization_level:2 absolute_gap_limit:1e-7 catch_sigint_signal:false");

    public static Solver Integer() => Create("SCIP", "misc/catchctrlc = FALSE");

    private static Solver Create(string name, string parameters)
    {
        var solver = Solver.CreateSolver(name);
        solver.SetSolverSpecificParametersAsString(parameters);
        return solver;
    }
}
