using Google.OrTools.LinearSolver;
using Waveplan.Core;

namespace Waveplan.Exact;

/// <summary>Ties OR-Tools to a stop rule.</summary>
internal static class SolverExtensions
{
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

        // A solver forgets an interruption that comes while it is still starting, so the call is repeated until it returns.
        var (gate, running) = (new Lock(), true);
        using var reminder = new Timer(_ =>
        {
            lock (gate)
            {
                _ = running && solver.InterruptSolve();
            }
        });
        using (stop.Cancellation.Register(() => reminder.Change(0, 5)))
        {
            var status = solver.Solve(parameters);
            lock (gate)
            {
                running = false;
            }

            return status;
        }
    }
}
