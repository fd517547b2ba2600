using Google.OrTools.LinearSolver;
using Google.OrTools.Sat;
using Waveplan.Core;

namespace Waveplan.Exact;

/// <summary>
/// Ties OR-Tools to a stop rule. Once the rule is reached no solve begins, so a model whose building it ended is never solved.
/// </summary>
internal static class SolverExtensions
{
    private const int ReminderMilliseconds = 5;

    /// <summary>Solves with no tolerated gap, until the deadline or until the rule is cancelled.</summary>
    public static Solver.ResultStatus SolveUntil(this Solver solver, StopRule stop)
    {
        if (stop.Reached)
        {
            return Solver.ResultStatus.NOT_SOLVED;
        }

        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        solver.SetTimeLimit(1 + (long)Math.Min(int.MaxValue, stop.Remaining.TotalMilliseconds));
        return Cancellably(() => solver.Solve(parameters), () => solver.InterruptSolve(), stop);
    }

    /// <summary>Searches on one thread, until the deadline or until the rule is cancelled. Ctrl-C is left to the host.</summary>
    /// <param name="solver">Holds the solution afterwards.</param>
    /// <param name="model">The problem.</param>
    /// <param name="stop">The end, at the latest.</param>
    /// <param name="seed">The user's seed.</param>
    /// <param name="mostWork">A limit in CP-SAT's deterministic seconds, which makes the answer independent of the clock.</param>
    public static CpSolverStatus SolveUntil(this CpSolver solver, CpModel model, StopRule stop, int seed, int? mostWork)
    {
        if (stop.Reached)
        {
            return CpSolverStatus.Unknown;
        }

        solver.StringParameters = "num_workers:1 linearization_level:2 catch_sigint_signal:false "
            + FormattableString.Invariant($"random_seed:{seed & int.MaxValue} max_time_in_seconds:{stop.Remaining.TotalSeconds:F6}")
            + (mostWork is null ? "" : $" max_deterministic_time:{mostWork}");
        return Cancellably(() => solver.Solve(model), solver.StopSearch, stop);
    }

    /// <summary>A solver forgets an interruption that comes while it is still starting, so the call is repeated until it returns.</summary>
    private static T Cancellably<T>(Func<T> solve, Action interrupt, StopRule stop)
    {
        var (gate, running) = (new Lock(), true);
        using var reminder = new Timer(_ =>
        {
            lock (gate)
            {
                if (running)
                {
                    interrupt();
                }
            }
        });
        using var registration = stop.Cancellation.Register(() => reminder.Change(0, ReminderMilliseconds));
        try
        {
            return solve();
        }
        finally
        {
            lock (gate)
            {
                running = false;
            }
        }
    }
}
