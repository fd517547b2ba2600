using Google.Protobuf.WellKnownTypes;
using Waveplan.Core;
using Waveplan.Hosting;
using Waveplan.Pipeline.V1;
using Waveplan.V1;

namespace Waveplan.Jobs;

/// <summary>The metrics of runs, by task and solver.</summary>
internal static class RunMetrics
{
    /// <summary>Only a run's first start tells how long the queue is.</summary>
    public static void Starting(JobRecord job, RunRecord run, Timestamp now)
    {
        if (run is { Token: "", Run.State: JobState.Queued })
        {
            Instruments.QueueWait.Record((now - job.CreateTime).ToTimeSpan().TotalSeconds, TagsOf(job, run));
        }
    }

    public static void Reported(JobRecord job, ReportRunRequest report)
    {
        if (report is not { Ending: Ending.Finished, Plan: { } plan } || job.RunNamed(report.Attempt.RunId) is not { } run)
        {
            return;
        }

        Instruments.SolveTime.Record(plan.SolveSeconds, TagsOf(job, run));
        if (report is { HasObjective: true, HasBound: true, Objective: var objective, Bound: var bound })
        {
            Instruments.Gap.Record(objective == bound ? 0 : Math.Abs(objective - bound) / Math.Max(objective, bound), TagsOf(job, run));
        }
    }

    private static KeyValuePair<string, object?>[] TagsOf(JobRecord job, RunRecord run) =>
        [Instruments.Tag("task", job.Request.Task.Name()), Instruments.Tag("solver", run.Run.Solver)];
}
