using System.Collections.Concurrent;
using System.Diagnostics;
using System.Threading.Channels;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Waveplan.Hosting;
using Waveplan.Pipeline.V1;

namespace Waveplan.Jobs;

/// <summary>
/// Makes the bus follow the records: it sends a command for each waiting run, and announces each job that has ended. A nudge makes that
/// prompt. A sweep over the open jobs makes it certain, whatever was lost, and takes runs away from dead workers.
/// </summary>
internal sealed partial class Dispatcher(
    JobLedger ledger, Outbox outbox, HostSettings settings, TimeProvider clock, ILogger<Dispatcher> logger) : BackgroundService
{
    private readonly Reminders reminders = new(2 * settings.Lease, clock);
    private readonly ConcurrentDictionary<string, bool> nudged = [];

    /// <summary>A job always takes the same lane, so it is never handled twice at once.</summary>
    private readonly Channel<string>[] lanes = [.. Enumerable.Range(0, 8).Select(_ => Channel.CreateUnbounded<string>())];

    /// <summary>Acts soon on whatever the job's record calls for.</summary>
    public void Nudge(JobRecord? job)
    {
        if (job is { Announced: false }
            && (job.HasEnded() || job.Runs.Any(run => reminders.IsDue(job, run))) && nudged.TryAdd(job.Request.Id, true))
        {
            lanes[(uint)job.Request.Id.GetHashCode(StringComparison.Ordinal) % lanes.Length].Writer.TryWrite(job.Request.Id);
        }
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(lanes.Select(lane => ServeAsync(lane.Reader, stoppingToken)).Append(SweepAlwaysAsync(stoppingToken)));

    private async Task ServeAsync(ChannelReader<string> lane, CancellationToken stopping)
    {
        await foreach (var id in lane.ReadAllAsync(stopping))
        {
            nudged.TryRemove(id, out _);
            try
            {
                if (await ledger.GetAsync(id, stopping) is { Announced: false } job)
                {
                    using var span = Instruments.Spans.StartActivity("dispatch", ActivityKind.Internal, job.TraceParent);
                    await (job.HasEnded() ? AnnounceAsync(job, stopping) : SendCommandsAsync(job, stopping));
                }
            }
            catch (Exception failure) when (!stopping.IsCancellationRequested)
            {
                LogPostponed($"Job {id}", failure.Message);
            }
        }
    }

    private async Task SendCommandsAsync(JobRecord job, CancellationToken cancellation)
    {
        foreach (var run in job.Runs.Where(run => reminders.IsDue(job, run)))
        {
            var command = new StartRun { JobId = job.Request.Id, RunId = run.Run.Id };
            await outbox.SendAsync(SolverDirectory.ServiceOf(job.Request, run.Run), command, cancellation);
            reminders.Sent(job, run);
        }
    }

    private async Task AnnounceAsync(JobRecord job, CancellationToken cancellation)
    {
        await outbox.PublishAsync(job.ToEvent(), Guid.Parse(job.Key), cancellation);
        await ledger.ChangeAsync(job.Request.Id, current => current.Announced |= current.Key == job.Key, CancellationToken.None);
    }

    private async Task SweepAlwaysAsync(CancellationToken stopping)
    {
        // Workers cannot renew their leases while this service or its store is down, so they get a whole lease afterwards.
        var steadySince = clock.GetUtcNow();
        using var timer = new PeriodicTimer(settings.Lease / 5, clock);
        do
        {
            try
            {
                await SweepAsync(mayExpire: clock.GetUtcNow() > steadySince + settings.Lease, stopping);
            }
            catch (Exception failure) when (!stopping.IsCancellationRequested)
            {
                LogPostponed("The sweep", failure.Message);
                steadySince = clock.GetUtcNow();
            }
        }
        while (await timer.WaitForNextTickAsync(stopping));
    }

    private async Task SweepAsync(bool mayExpire, CancellationToken stopping)
    {
        HashSet<string> open = [];
        await foreach (var job in ledger.OpenJobsAsync(stopping))
        {
            open.Add(job.Key);
            var now = ledger.Now;
            var lapsed = mayExpire && job.Runs.Any(run => run.HasLapsed(now));
            if (lapsed)
            {
                LogLapsed(job.Request.Id);
            }

            Nudge(lapsed ? await ledger.ChangeAsync(job.Request.Id, current => current.Expire(now), stopping) : job);
        }

        reminders.KeepOnly(open);
    }

    [LoggerMessage(LogLevel.Warning, "{What} will be tried again: {Reason}")]
    private partial void LogPostponed(string what, string reason);

    [LoggerMessage(LogLevel.Warning, "A worker of job {Job} has fallen silent, and loses its run.")]
    private partial void LogLapsed(string job);
}
