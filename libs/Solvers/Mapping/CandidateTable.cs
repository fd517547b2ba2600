using Waveplan.Core;

namespace Waveplan.Solvers.Mapping;

/// <summary>The k shortest routes among which the evolutionary algorithm and the ants choose.</summary>
internal static class CandidateTable
{
    public static Parameter<int> Routes { get; } = Parameter.Whole("k", 10, 1, 1_000, "Candidate routes for each IP link.");

    /// <summary>For each lightpath, its candidates. One that has no route gets a single empty candidate.</summary>
    public static int[][][] Of(Problem problem, SolverRun run)
    {
        var ofDemand = run.Candidates(problem, run.Parameters.Get(Routes), run.Stop);
        return [.. problem.DemandOf.Select(demand => ofDemand[demand].Length > 0 ? ofDemand[demand] : [[]])];
    }
}
