using System.Diagnostics;
using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;
using Microsoft.Extensions.Hosting;
using Waveplan.Hosting;
using Waveplan.Pipeline.V1;
using Waveplan.V1;

namespace Waveplan.Jobs;

/// <summary>The methods of <c>JobService</c>.</summary>
internal sealed class JobsApi(
    JobLedger ledger, JobPlans plans, WorkerRoll workers, Dispatcher dispatcher, InstanceSource instances, Admission admission,
    IHostApplicationLifetime lifetime)
    : JobService.JobServiceBase
{
    private const string Kind = "job";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    public override async Task<Job> CreateJob(CreateJobRequest request, ServerCallContext context)
    {
        var (wanted, cancellation) = (JobRequests.Complete(request.Job), context.CancellationToken);
        while (true)
        {
            if (await ledger.GetAsync(wanted.Id, cancellation) is { } existing)
            {
                return existing.Request.Equals(wanted)
                    ? await WithPlanAsync(existing, cancellation)
                    : throw ApiErrors.AlreadyExists(Kind, wanted.Id);
            }

            var instance = await instances.GetAsync(wanted.InstanceId, cancellation);
            JobRequests.Check(wanted, instance);
            var job = JobRules.Start(wanted, ledger.Now);
            job.TraceParent = Activity.Current is { Recorded: true, Id: { } trace } ? trace : "";
            if (await admission.CreateAsync(job, instance, cancellation))
            {
                dispatcher.Nudge(job);
                return await ViewAsync(job, cancellation);
            }
        }
    }

    public override async Task<Job> GetJob(GetJobRequest request, ServerCallContext context) =>
        await WithPlanAsync(
            await ledger.GetAsync(request.Id, context.CancellationToken) ?? throw NoJob(request.Id), context.CancellationToken);

    public override async Task<ListJobsResponse> ListJobs(ListJobsRequest request, ServerCallContext context)
    {
        var (jobs, token) = await ledger.PageAsync(Page.Of(request.PageSize, request.PageToken), context.CancellationToken);
        var running = await workers.RunningAsync(context.CancellationToken);
        return new ListJobsResponse { Jobs = { jobs.Select(job => job.ToMessage(running)) }, NextPageToken = token };
    }

    public override async Task WatchJob(WatchJobRequest request, IServerStreamWriter<Job> responseStream, ServerCallContext context)
    {
        using var watching = CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken, lifetime.ApplicationStopping);
        Job? sent = null;
        await foreach (var record in ledger.FollowAsync(request.Id, watching.Token))
        {
            if (record.HasEnded())
            {
                await responseStream.WriteAsync(await WithPlanAsync(record, watching.Token), context.CancellationToken);
                return;
            }

            if (await ViewAsync(record, watching.Token) is var job && !job.Equals(sent))
            {
                await responseStream.WriteAsync(sent = job, context.CancellationToken);
            }
        }

        throw NoJob(request.Id);
    }

    public override async Task<Job> CancelJob(CancelJobRequest request, ServerCallContext context)
    {
        dispatcher.Nudge(await ledger.ChangeAsync(request.Id, JobRules.Cancel, context.CancellationToken));
        var job = await ledger.WaitForAsync(request.Id, JobRules.HasEnded, Patience, context.CancellationToken);
        return await WithPlanAsync(job ?? throw NoJob(request.Id), context.CancellationToken);
    }

    public override async Task<Empty> DeleteJob(DeleteJobRequest request, ServerCallContext context)
    {
        // Subscribers must hear of a job's end, and its record is all that remembers to tell them.
        var job = await ledger.WaitForAsync(request.Id, job => job.Announced || !job.HasEnded(), Patience, context.CancellationToken) switch
        {
            null => throw NoJob(request.Id),
            { EndTime: null } => throw ApiErrors.Of(Code.FailedPrecondition, "id", $"job \"{request.Id}\" has not ended. Cancel it first."),
            { Announced: false } => throw ApiErrors.Of(Code.Unavailable, "", "the job's end has not reached the broker yet. Try again."),
            var ended => ended,
        };
        return await plans.DeleteJobAsync(job, context.CancellationToken) ? new Empty() : throw NoJob(request.Id);
    }

    public override async Task<Plan> GetRunPlan(GetRunPlanRequest request, ServerCallContext context)
    {
        var job = await ledger.GetAsync(request.JobId, context.CancellationToken) ?? throw ApiErrors.NotFound("jobId", Kind, request.JobId);
        return job.RunNamed(request.RunId) is null ? throw ApiErrors.NotFound("runId", "run", request.RunId)
            : await plans.OfRunAsync(job, request.RunId, context.CancellationToken)
                ?? throw ApiErrors.Of(Code.NotFound, "runId", $"run \"{request.RunId}\" has no plan.");
    }

    public override async Task<ListSolversResponse> ListSolvers(ListSolversRequest request, ServerCallContext context)
    {
        var page = Page.Of(request.PageSize, request.PageToken);
        var following = page.AfterId.Length == 0
            ? SolverDirectory.All
            : [.. SolverDirectory.All.SkipWhile(solver => IdOf(solver) != page.AfterId).Skip(1)];
        var (solvers, token) = page.Cut(following, IdOf);
        var described = await Task.WhenAll(solvers.Select(solver => workers.DescribeAsync(solver, context.CancellationToken)));
        return new ListSolversResponse { Solvers = { described }, NextPageToken = token };

        static string IdOf(HostedSolver solver) => $"{solver.Task}/{solver.Name}";
    }

    private static RpcException NoJob(string id) => ApiErrors.NotFound("id", Kind, id);

    private async Task<Job> ViewAsync(JobRecord record, CancellationToken cancellation) =>
        record.ToMessage(record.Runs.Any(run => run.Run.State == JobState.Queued) ? await workers.RunningAsync(cancellation) : []);

    private async Task<Job> WithPlanAsync(JobRecord record, CancellationToken cancellation)
    {
        var job = await ViewAsync(record, cancellation);
        job.Plan = await plans.BestAsync(record, cancellation);
        return job;
    }
}
