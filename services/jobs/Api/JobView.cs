using Waveplan.Pipeline.V1;
using Waveplan.V1;

namespace Waveplan.Jobs;

/// <summary>A job's record as the outside sees it.</summary>
internal static class JobView
{
    /// <summary>The job without its plan.</summary>
    /// <param name="record">The job.</param>
    /// <param name="running">The solver services that have a worker.</param>
    public static Job ToMessage(this JobRecord record, HashSet<string> running)
    {
        var job = record.Request.Clone();
        (job.State, job.CreateTime, job.EndTime) = (record.State(), record.CreateTime, record.EndTime);
        job.Runs.AddRange(record.Runs.Select(run => run.Run.Clone()));
        foreach (var run in job.Runs.Where(run => run.State == JobState.Queued))
        {
            var service = SolverDirectory.ServiceOf(job, run);
            run.StateDetail = running.Contains(service)
                ? $"waiting for a free worker of {service}."
                : $"waiting: no worker of {service} is running.";
        }

        job.StateDetail = job.State == JobState.Running && record.CancelRequested ? "stopping."
            : job.State is JobState.Queued or JobState.Failed
                ? string.Join(' ', job.Runs.Where(run => run.State == job.State).Select(run => run.StateDetail).Distinct())
                : "";
        if (record.Objective() is { } objective)
        {
            job.Objective = objective;
        }

        if (record.Bound() is { } bound)
        {
            job.Bound = bound;
        }

        return job;
    }

    public static JobFinished ToEvent(this JobRecord record)
    {
        var job = record.ToMessage([]);
        var finished = new JobFinished
        {
            JobId = job.Id,
            InstanceId = job.InstanceId,
            State = job.State,
            StateDetail = job.StateDetail,
            Status = record.PlanStatus(),
            EndTime = job.EndTime,
        };
        if (job.HasObjective)
        {
            finished.Objective = job.Objective;
        }

        if (job.HasBound)
        {
            finished.Bound = job.Bound;
        }

        return finished;
    }
}
