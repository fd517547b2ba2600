using System.Security.Cryptography;
using System.Text;
using Waveplan.Core;
using Waveplan.Hosting;
using Waveplan.Pipeline.V1;
using Waveplan.V1;

namespace Waveplan.Jobs;

/// <summary>The plans of runs. Each is verified and written before a job's record names it, and never changes.</summary>
internal sealed class JobPlans(IStore store, JobLedger ledger)
{
    private readonly Shelf<Plan> plans = new(store, "job-plans");

    public static PlanRecord RecordOf(Plan plan, PlanningTask task)
    {
        var record = new PlanRecord
        {
            Key = Identity.NewId(),
            LightpathCount = plan.Lightpaths.Count,
            SplitCount = plan.SplitBy.Count,
            Objective = plan.Objective,
            Scope = plan.IsComplete(task) ? "" : ScopeOf(plan),
        };
        if (plan.HasBound)
        {
            record.Bound = plan.Bound;
        }

        return record;
    }

    public async Task<PlanRecord> AddAsync(Plan plan, PlanningTask task)
    {
        var record = RecordOf(plan, task);
        await plans.CreateAsync(record.Key, plan, CancellationToken.None);
        return record;
    }

    public Task DeleteAsync(IEnumerable<PlanRecord?> records) =>
        Task.WhenAll(records.OfType<PlanRecord>().Select(record => plans.DeleteAsync(record.Key, CancellationToken.None)));

    /// <summary>Deletes a job that will not change again, and then its plans. False if it is gone already.</summary>
    public async Task<bool> DeleteJobAsync(JobRecord job, CancellationToken cancellation)
    {
        if (!await ledger.DeleteAsync(job, cancellation))
        {
            return false;
        }

        await DeleteAsync(job.Runs.Select(run => run.Plan));
        return true;
    }

    /// <summary>The job's best plan, with the best bound that holds for it; null if it has none.</summary>
    public async Task<Plan?> BestAsync(JobRecord job, CancellationToken cancellation)
    {
        if (await LoadAsync(job, JobStanding.BestRun, cancellation) is not var (current, run, plan))
        {
            return null;
        }

        Restate(plan, current.BoundFor(run.Plan), current.PlanStatus());
        if (current.Runs.Count > 1 && plan.Status == Status.Optimal)
        {
            plan.StopReason = StopReason.Proven;
        }

        return plan;
    }

    /// <summary>One run's own plan; null if it has none.</summary>
    public async Task<Plan?> OfRunAsync(JobRecord job, string runId, CancellationToken cancellation) =>
        await LoadAsync(job, current => current.RunNamed(runId), cancellation) is var (_, run, plan)
            ? Restate(plan, JobStanding.BoundOf(run.Plan), run.Run.Status)
            : null;

    private static Plan Restate(Plan plan, double? bound, Status status)
    {
        if (status != plan.Status || bound != (plan.HasBound ? plan.Bound : null))
        {
            plan.Settle(plan.Task, bound, status == Status.Infeasible);
        }

        return plan;
    }

    /// <summary>Tells plans apart by how many lightpaths of each demand they leave out, and by how many failures split them.</summary>
    private static string ScopeOf(Plan plan)
    {
        var unserved = plan.Unserved.AggregateBy(entry => entry.Demand, 0, (count, entry) => count + entry.Count)
            .OrderBy(entry => entry.Key, StringComparer.Ordinal).Select(entry => $"{entry.Value} {entry.Key.Length} {entry.Key}");
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{plan.SplitBy.Count} {string.Concat(unserved)}")));
    }

    /// <summary>Loads the plan of the chosen run, and looks again if a better one has just replaced it.</summary>
    private async Task<(JobRecord Job, RunRecord Run, Plan Plan)?> LoadAsync(
        JobRecord job, Func<JobRecord, RunRecord?> choose, CancellationToken cancellation)
    {
        if (choose(job) is not { Plan: not null } run)
        {
            return null;
        }

        if ((await plans.GetAsync(run.Plan.Key, cancellation))?.Message is { } plan
            && await ledger.InstanceOfAsync(job, cancellation) is { } instance)
        {
            (plan.Instance, plan.Task) = (instance, job.Request.Task);
            if (plan.StopReason == StopReason.Unspecified)
            {
                plan.StopReason = run.Run.State == JobState.Cancelled ? StopReason.Cancelled : run.Run.StopReason;
            }

            return (job, run, plan);
        }

        var current = await ledger.GetAsync(job.Request.Id, cancellation) ?? throw ApiErrors.NotFound("id", "job", job.Request.Id);
        return current.Equals(job)
            ? throw new InvalidDataException($"the plan of job \"{job.Request.Id}\" is missing from the store.")
            : await LoadAsync(current, choose, cancellation);
    }
}
