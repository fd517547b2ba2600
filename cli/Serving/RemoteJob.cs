using System.Diagnostics;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Grpc.Net.Client;
using Waveplan.Core;
using Waveplan.Hosting;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary>One solve on a server, as <c>--server</c> asks. The instance and the job are deleted once the plan is here.</summary>
internal sealed class RemoteJob(GrpcChannel channel, Action<Improvement>? report)
{
    /// <summary>How long a server may be away in mid-job, as for a restart.</summary>
    private static readonly TimeSpan LongestOutage = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan NoticeableWait = TimeSpan.FromSeconds(2);

    /// <summary>The client chooses it, so that every call is safe to repeat.</summary>
    private readonly string id = Identity.NewId();
    private readonly InstanceService.InstanceServiceClient instances = new(channel);
    private readonly JobService.JobServiceClient jobs = new(channel);

    /// <summary>As <see cref="PlanningEngine.Solve"/>. With no number of threads, the worker uses all of its own.</summary>
    public static Plan Solve(
        RemoteServer server, Instance instance, PlanningTask task, SolveOptions options, int? threads,
        Action<Improvement>? report, CancellationToken cancellation)
    {
        var job = new Job { Task = task, Solvers = { options.Solver }, Seeds = { options.Seed } };
        job.TimeLimit = options.TimeLimit.ToDuration();
        job.Parameters.Add(options.Parameters.ToDictionary());
        if (threads is { } most)
        {
            job.Threads = most;
        }

        using var channel = ServerConnection.Open(server);
        try
        {
            return new RemoteJob(channel, report).SolveAsync(instance, job, cancellation).GetAwaiter().GetResult();
        }
        catch (RpcException failure)
        {
            throw failure.StatusCode == StatusCode.InvalidArgument
                ? new InvalidInputException(failure.Faults())
                : new IOException(ServerConnection.Explain(server, failure));
        }
    }

    private static async Task TidyAsync(Func<CallOptions, AsyncUnaryCall<Empty>> delete)
    {
        try
        {
            await CallPolicy.Hasty.CallAsync(delete, CancellationToken.None, TimeSpan.FromSeconds(10));
        }
        catch (RpcException failure)
        {
            if (failure.StatusCode != StatusCode.NotFound)
            {
                Terminal.Note($"the server keeps a copy of this work, which could not be deleted: {failure.Status.Detail}");
            }
        }
    }

    private async Task<Plan> SolveAsync(Instance instance, Job job, CancellationToken cancellation)
    {
        var stored = instance.Clone();
        stored.Id = job.Id = job.InstanceId = id;
        await CallPolicy.Brief.CallAsync(call => instances.CreateInstanceAsync(new() { Instance = stored }, call), cancellation);
        try
        {
            await CallPolicy.Brief.CallAsync(call => jobs.CreateJobAsync(new() { Job = job }, call), CancellationToken.None);
            job = await FollowAsync(cancellation);
            await TidyAsync(call => jobs.DeleteJobAsync(new() { Id = id }, call));
        }
        finally
        {
            await TidyAsync(call => instances.DeleteInstanceAsync(new() { Id = id }, call));
        }

        var plan = job.State == JobState.Failed ? throw new InvalidOperationException($"the job failed: {job.StateDetail}")
            : job.Plan ?? throw new InvalidOperationException("the job was cancelled before it had a plan.");
        plan.Instance = instance;
        return plan;
    }

    /// <summary>Waits for the job's end. An interruption cancels the job, which then ends with its best plan.</summary>
    private async Task<Job> FollowAsync(CancellationToken interruption)
    {
        var watching = WatchAsync();
        await ((Task)watching).WaitAsync(interruption).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!watching.IsCompleted)
        {
            await CallPolicy.Brief.CallAsync(call => jobs.CancelJobAsync(new() { Id = id }, call), CancellationToken.None);
        }

        return await watching;
    }

    private async Task<Job> WatchAsync()
    {
        var outage = new Stopwatch();
        while (true)
        {
            try
            {
                using var watch = jobs.WatchJob(new() { Id = id });
                for (Job? job = null; await NextAsync(watch.ResponseStream, job); outage.Reset())
                {
                    job = watch.ResponseStream.Current;
                    if (job.EndTime is not null)
                    {
                        return job;
                    }

                    Show(job.Runs[0]);
                }
            }
            catch (RpcException failure) when (CallPolicy.IsPassing(failure) && outage.Elapsed < LongestOutage)
            {
                if (!outage.IsRunning)
                {
                    Terminal.Note($"the server is away. Waiting for it, and for job {id}.");
                }

                outage.Start();
            }

            await Task.Delay(Pause);
        }
    }

    /// <summary>Says what a queued job waits for, if it takes long.</summary>
    private static async Task<bool> NextAsync(IAsyncStreamReader<Job> stream, Job? last)
    {
        var next = stream.MoveNext();
        if (last?.State == JobState.Queued && await Task.WhenAny(next, Task.Delay(NoticeableWait)) != next)
        {
            Terminal.Note(last.StateDetail);
        }

        return await next;
    }

    private void Show(Run run)
    {
        if (run.HasObjective || run.HasBound)
        {
            report?.Invoke(new Improvement(run.HasObjective ? run.Objective : null, run.HasBound ? run.Bound : null));
        }
    }
}
