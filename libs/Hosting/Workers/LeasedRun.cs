using System.Diagnostics;
using Grpc.Core;
using Waveplan.Core;
using Waveplan.Pipeline.V1;
using Waveplan.V1;

namespace Waveplan.Hosting;

/// <summary>One attempt at a run: it solves, keeps the lease, and reports. It rides out any absence of the jobs service.</summary>
internal sealed class LeasedRun(Attempt attempt, WorkService.WorkServiceClient jobs) : IDisposable
{
    /// <summary>Building, sending and verifying plans in mid-search may take one part in this many of the time.</summary>
    private const int PlanShare = 20;

    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan LeastPlanInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan HandBackPatience = TimeSpan.FromSeconds(10);

    private readonly CancellationTokenSource search = new();
    private readonly CancellationTokenSource over = new();
    private readonly Lock gate = new();
    private (double? Objective, double? Bound) standing;
    private Func<Plan>? unsentPlan;

    public async Task SolveAsync(PlanningEngine engine, Assignment assignment, SolveOptions options, CancellationToken draining)
    {
        using var onDrain = draining.Register(() =>
        {
            search.Cancel();
            over.CancelAfter(HandBackPatience);
        });
        var solving = Task.Factory.StartNew(
            () => engine.Solve(assignment.Instance, assignment.Task, options, Record, search.Token),
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        var holding = HoldAsync();
        try
        {
            await SendAsync(await FollowAsync(solving, draining));
        }
        finally
        {
            await search.CancelAsync();
            await over.CancelAsync();
            await Task.WhenAll(holding, solving).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public void Dispose()
    {
        search.Dispose();
        over.Dispose();
    }

    private void Record(Improvement improvement)
    {
        lock (gate)
        {
            standing = (improvement.Objective, improvement.Bound);
            unsentPlan = improvement.Plan ?? unsentPlan;
        }
    }

    /// <summary>Renews the lease until the last report is in, and stops the search when told to.</summary>
    private async Task HoldAsync()
    {
        // Most small runs end before a lease could matter.
        await Task.Delay(ReportInterval / 2, over.Token);
        while (true)
        {
            var request = new HoldRunRequest { Attempt = attempt };
            if ((await CallPolicy.Persistent.CallAsync(options => jobs.HoldRunAsync(request, options), over.Token)).Stop)
            {
                await search.CancelAsync();
                await Task.Delay(ReportInterval, over.Token);
            }
        }
    }

    /// <summary>Reports progress until the search ends, and returns the last report.</summary>
    private async Task<ReportRunRequest> FollowAsync(Task<Plan> solving, CancellationToken draining)
    {
        try
        {
            await ReportProgressAsync(solving);
            var plan = await solving;
            var report = Report(plan.IsComplete(plan.Task) ? plan.Objective : null, plan.HasBound ? plan.Bound : null, plan);
            var wasCutShort = draining.IsCancellationRequested && plan.StopReason == StopReason.Cancelled;
            report.Ending = wasCutShort ? Ending.HandedBack : Ending.Finished;
            return report;
        }
        catch (Exception failure) when (failure is not RpcException && !over.IsCancellationRequested)
        {
            return new ReportRunRequest { Attempt = attempt, Ending = Ending.Failed, Failure = failure.Message };
        }
    }

    private async Task ReportProgressAsync(Task solving)
    {
        var clock = Stopwatch.StartNew();
        var planDue = TimeSpan.Zero;
        (double? Objective, double? Bound) sent = default;
        while (await Task.WhenAny(solving, Task.Delay(ReportInterval)) != solving)
        {
            var started = clock.Elapsed;
            var (now, build) = TakeNews(withPlan: started >= planDue);
            if (now != sent || build is not null)
            {
                await SendAsync(Report(now.Objective, now.Bound, build?.Invoke()));
                sent = now;
            }

            if (build is not null)
            {
                planDue = started + LeastPlanInterval + (PlanShare * (clock.Elapsed - started));
            }
        }
    }

    private ((double? Objective, double? Bound) Standing, Func<Plan>? Plan) TakeNews(bool withPlan)
    {
        lock (gate)
        {
            return (standing, withPlan ? Interlocked.Exchange(ref unsentPlan, null) : null);
        }
    }

    private ReportRunRequest Report(double? objective, double? bound, Plan? plan)
    {
        var report = new ReportRunRequest { Attempt = attempt, Plan = plan?.Clone() };
        report.Plan?.Instance = null;
        if (objective is { } best)
        {
            report.Objective = best;
        }

        if (bound is { } proven)
        {
            report.Bound = proven;
        }

        return report;
    }

    private async Task SendAsync(ReportRunRequest report) =>
        await CallPolicy.Persistent.CallAsync(options => jobs.ReportRunAsync(report, options), over.Token);
}
