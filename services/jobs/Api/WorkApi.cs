using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Microsoft.Extensions.Hosting;
using Waveplan.Core;
using Waveplan.Hosting;
using Waveplan.Pipeline.V1;
using Waveplan.V1;

namespace Waveplan.Jobs;

/// <summary>The methods of <c>WorkService</c>.</summary>
internal sealed class WorkApi(
    JobLedger ledger, JobPlans plans, WorkerRoll workers, Dispatcher dispatcher, HostSettings settings, IHostApplicationLifetime lifetime)
    : WorkService.WorkServiceBase
{
    /// <summary>Well within the deadline of a call.</summary>
    private static readonly TimeSpan LongestHold = TimeSpan.FromSeconds(20);

    private Timestamp LeaseEnd => ledger.Now + settings.Lease.ToDuration();

    public override async Task<AttendResponse> Attend(AttendRequest request, ServerCallContext context) =>
        new() { Interval = (await workers.AttendAsync(request, context.CancellationToken)).ToDuration() };

    public override async Task<ClaimRunResponse> ClaimRun(ClaimRunRequest request, ServerCallContext context)
    {
        var attempt = request.Attempt;
        var job = await ledger.ChangeAsync(attempt.JobId, job =>
        {
            if (job.RunNamed(attempt.RunId) is { } run && SolverDirectory.ServiceOf(job.Request, run.Run) == request.Service)
            {
                RunMetrics.Starting(job, run, ledger.Now);
                job.Claim(attempt, LeaseEnd);
            }
        }, context.CancellationToken);
        return new ClaimRunResponse
        {
            Assignment = job?.HeldBy(attempt) is { } held && await ledger.InstanceOfAsync(job, context.CancellationToken) is { } instance
                ? AssignmentOf(job.Request, held.Run, instance)
                : null,
        };
    }

    public override async Task<HoldRunResponse> HoldRun(HoldRunRequest request, ServerCallContext context)
    {
        using var holding = CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken, lifetime.ApplicationStopping);
        var (attempt, patience) = (request.Attempt, settings.Lease / 4 < LongestHold ? settings.Lease / 4 : LongestHold);
        await ledger.ChangeAsync(attempt.JobId, job => job.HeldBy(attempt)?.LeaseEndTime = LeaseEnd, holding.Token);
        var held = await ledger.WaitForAsync(attempt.JobId, MustStop, patience, holding.Token);
        return new HoldRunResponse { Stop = held is null || MustStop(held) };

        bool MustStop(JobRecord job) => job.HeldBy(attempt) is null || job.MustStop();
    }

    public override async Task<Empty> ReportRun(ReportRunRequest request, ServerCallContext context)
    {
        var (attempt, cancellation) = (request.Attempt, context.CancellationToken);
        if (await ledger.GetAsync(attempt.JobId, cancellation) is not { } before || before.HeldBy(attempt) is null)
        {
            return new Empty();
        }

        PlanRecord? offered = null;
        if (request.Plan is { } plan && await ledger.InstanceOfAsync(before, cancellation) is { } instance)
        {
            if (PlanVerifier.Faults(plan, instance, before.Request.Task) is [var fault, ..])
            {
                request =
                    new ReportRunRequest { Attempt = attempt, Ending = Ending.Failed, Failure = $"its plan fails verification: {fault}" };
            }
            else
            {
                offered = await plans.AddAsync(plan, before.Request.Task);
            }
        }

        PlanRecord? former = null;
        var after = await ledger.ChangeAsync(attempt.JobId, job =>
        {
            former = job.RunNamed(attempt.RunId)?.Plan;
            job.Report(request, offered);
        }, CancellationToken.None);
        RunMetrics.Reported(before, request);
        dispatcher.Nudge(after);
        await plans.DeleteAsync(new[] { former, offered }.Where(unused => unused?.Key != after?.RunNamed(attempt.RunId)?.Plan?.Key));
        return new Empty();
    }

    private static Assignment AssignmentOf(Job job, Run run, Instance instance)
    {
        var assignment = new Assignment
        {
            Instance = instance,
            Task = job.Task,
            Solver = run.Solver,
            Seed = run.Seed,
            TimeLimit = job.TimeLimit,
            Parameters = { job.ParametersFor(run.Solver) },
        };
        if (job.HasThreads)
        {
            assignment.Threads = job.Threads;
        }

        return assignment;
    }
}
