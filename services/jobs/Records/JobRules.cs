using Google.Protobuf.WellKnownTypes;
using Waveplan.Pipeline.V1;
using Waveplan.V1;

namespace Waveplan.Jobs;

/// <summary>How a job's record moves from state to state. A run that has ended never changes again, so no job finishes twice.</summary>
internal static class JobRules
{
    /// <summary>A run fails after this many workers have died on it.</summary>
    public const int MostAttempts = 3;

    private const string NotNeeded = "stopped, since the job's best plan is proven optimal.";

    public static JobRecord Start(Job request, Timestamp now) => new()
    {
        Request = request,
        Key = Guid.NewGuid().ToString(),
        CreateTime = now,
        Runs =
        {
            from seed in request.Seeds
            from solver in request.Solvers
            select new RunRecord { Run = new Run { Id = $"{solver}-{seed}", Solver = solver, Seed = seed, State = JobState.Queued } },
        },
    };

    public static bool HasEnded(this JobRecord job) => job.EndTime is not null;

    public static JobState State(this JobRecord job) =>
        !job.HasEnded() ? job.Runs.Any(run => run.Run.State == JobState.Running) ? JobState.Running : JobState.Queued
        : job.CancelRequested ? JobState.Cancelled
        : job.Runs.All(run => run.Run.State == JobState.Failed) ? JobState.Failed : JobState.Succeeded;

    public static RunRecord? RunNamed(this JobRecord job, string id) => job.Runs.FirstOrDefault(run => run.Run.Id == id);

    /// <summary>The attempt's run, unless the attempt has ended or been replaced.</summary>
    public static RunRecord? HeldBy(this JobRecord job, Attempt attempt) =>
        job.RunNamed(attempt.RunId) is { Run.State: JobState.Running } run && run.Token == attempt.Token ? run : null;

    /// <summary>Whether no further search is wanted. A lone solver knows best when it has finished.</summary>
    public static bool MustStop(this JobRecord job) => job.CancelRequested || (job.Runs.Count > 1 && job.IsProven());

    public static void Cancel(this JobRecord job) => job.CancelRequested |= !job.HasEnded();

    public static void Claim(this JobRecord job, Attempt attempt, Timestamp leaseEnd)
    {
        if (job.RunNamed(attempt.RunId) is { Run.State: JobState.Queued } run && run.Token != attempt.Token)
        {
            (run.Token, run.LeaseEndTime) = (attempt.Token, leaseEnd);
            (run.Run.State, run.Run.StateDetail) = (JobState.Running, "");
            run.Run.Attempts++;
        }
    }

    /// <summary>Takes a report in, with the record of its plan if it has one.</summary>
    public static void Report(this JobRecord job, ReportRunRequest report, PlanRecord? plan)
    {
        if (job.HeldBy(report.Attempt) is not { } run)
        {
            return;
        }

        if (plan is not null)
        {
            run.Offer(plan, report.Plan.Status, job.Request.Task);
            (run.Run.SolveSeconds, run.Run.StopReason) =
                (report.Plan.SolveSeconds, report.Ending == Ending.Finished ? report.Plan.StopReason : default);
        }

        var stopped = run.Run.StopReason == StopReason.Cancelled;
        switch (report.Ending)
        {
            case Ending.Finished:
                run.Leave(stopped && job.CancelRequested ? JobState.Cancelled : JobState.Succeeded,
                    stopped && !job.CancelRequested ? NotNeeded : "");
                break;
            case Ending.Failed:
                run.Leave(JobState.Failed, report.Failure);
                break;
            case Ending.HandedBack:
                run.Run.Attempts--;
                run.Leave(JobState.Queued, "");
                break;
            default:
                run.ShowProgress(report, job.Request.Task);
                break;
        }
    }

    public static bool HasLapsed(this RunRecord run, Timestamp now) => run.Run.State == JobState.Running && run.LeaseEndTime < now;

    /// <summary>Takes runs away from workers that have fallen silent.</summary>
    public static void Expire(this JobRecord job, Timestamp now)
    {
        foreach (var run in job.Runs.Where(run => run.HasLapsed(now)))
        {
            var hopeless = run.Run.Attempts >= MostAttempts;
            run.Leave(hopeless ? JobState.Failed : JobState.Queued,
                hopeless ? $"its worker crashed or was killed in each of {MostAttempts} attempts. It may need more memory." : "");
        }
    }

    /// <summary>Drops the runs that need not start, and ends the job with its last run.</summary>
    public static void Conclude(this JobRecord job, Timestamp now)
    {
        foreach (var run in job.MustStop() ? job.Runs.Where(run => run.Run.State == JobState.Queued) : [])
        {
            run.Leave(JobState.Cancelled, job.CancelRequested ? "" : NotNeeded);
        }

        if (job.Runs.All(run => run.Run.State is not (JobState.Queued or JobState.Running)))
        {
            job.EndTime ??= now;
        }
    }

    private static void Leave(this RunRecord run, JobState state, string detail)
    {
        (run.Run.State, run.Run.StateDetail, run.LeaseEndTime) = (state, detail, null);
        run.ShowPlan();
    }
}
