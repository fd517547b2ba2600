using Grpc.Core;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Waveplan.Core;
using Waveplan.Pipeline.V1;
using Waveplan.V1;

namespace Waveplan.Hosting;

/// <summary>
/// Takes the commands of one solver service. It holds a command while it solves, so that the broker gives the next to an idle replica. But
/// a run lives by its lease, not by its command: if the broker restarts, or takes the command back at its consumer timeout, the solve
/// goes on.
/// </summary>
internal sealed partial class Worker(
    SolverService service, HostSettings settings, WorkService.WorkServiceClient jobs, StoredCandidates candidates, ILogger<Worker> logger)
    : BackgroundService, IHostedLifecycleService
{
    /// <summary>Long enough for the bus to stop consuming, so that a broker keeps the commands that still wait.</summary>
    private static readonly TimeSpan LetGoAfter = TimeSpan.FromSeconds(2);

    private readonly SemaphoreSlim slots = new(settings.Concurrency);
    private readonly CancellationTokenSource draining = new();
    private readonly TaskCompletionSource stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public SolverService Service => service;

    public async Task HandleAsync(StartRun command, CancellationToken delivery)
    {
        // The in-memory bus stops only when its queue is empty. The jobs service sends whatever is dropped here again.
        var slot = slots.WaitAsync(delivery);
        await Task.WhenAny(slot, stopped.Task);
        if (stopped.Task.IsCompleted)
        {
            return;
        }

        await slot;
        await RunInSlotAsync(new Attempt { JobId = command.JobId, RunId = command.RunId, Token = Identity.NewId() }).WaitAsync(delivery);
    }

    /// <summary>Hands back every run, while the services of this process can still hear it.</summary>
    public async Task StoppingAsync(CancellationToken cancellationToken)
    {
        await draining.CancelAsync();
        for (var slot = 0; slot < settings.Concurrency; slot++)
        {
            await slots.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        _ = Task.Delay(LetGoAfter, CancellationToken.None).ContinueWith(_ => stopped.TrySetResult(), TaskScheduler.Default);
    }

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public override void Dispose()
    {
        draining.Dispose();
        base.Dispose();
    }

    /// <summary>Tells the jobs service, again and again, that this worker runs.</summary>
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var request = new AttendRequest { Service = service.Name, Solvers = { service.Solvers.All.Select(solver => solver.Describe()) } };
        while (true)
        {
            var interval = settings.Lease;
            try
            {
                interval = (await CallPolicy.Persistent.CallAsync(options => jobs.AttendAsync(request, options), stoppingToken))
                    .Interval.ToTimeSpan();
            }
            catch (RpcException refused)
            {
                LogRefused(service.Name, refused.Status.Detail);
            }

            await Task.Delay(interval, stoppingToken);
        }
    }

    private async Task RunInSlotAsync(Attempt attempt)
    {
        try
        {
            var claim = new ClaimRunRequest { Attempt = attempt, Service = service.Name };
            if ((await CallPolicy.Persistent.CallAsync(options => jobs.ClaimRunAsync(claim, options), draining.Token))
                .Assignment is { } assignment)
            {
                var engine = new PlanningEngine(service.Solvers) { Candidates = candidates.For(assignment.Instance) };
                using var span = Instruments.Spans.StartActivity("solve")?.SetTag("job", attempt.JobId).SetTag("run", attempt.RunId);
                using var run = new LeasedRun(attempt, jobs);
                await run.SolveAsync(engine, assignment, OptionsOf(assignment), draining.Token);
            }
        }
        catch (RpcException refused)
        {
            LogRefused(service.Name, refused.Status.Detail);
        }
        catch (OperationCanceledException)
        {
            LogAbandoned(service.Name, attempt.RunId, attempt.JobId);
        }
        finally
        {
            slots.Release();
        }
    }

    private SolveOptions OptionsOf(Assignment assignment) => new()
    {
        Solver = assignment.Solver,
        Seed = assignment.Seed,
        TimeLimit = assignment.TimeLimit.ToTimeSpan(),
        Parameters = assignment.Parameters,
        Threads = assignment.HasThreads
            ? Math.Min(assignment.Threads, settings.Threads ?? int.MaxValue)
            : settings.Threads ?? Environment.ProcessorCount,
    };

    [LoggerMessage(LogLevel.Warning, "The jobs service refused a call from {Service}: {Reason}")]
    private partial void LogRefused(string service, string reason);

    [LoggerMessage(LogLevel.Warning, "{Service} is stopping, and leaves run {Run} of job {Job} to another worker.")]
    private partial void LogAbandoned(string service, string run, string job);
}
