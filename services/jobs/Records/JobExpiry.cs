using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Waveplan.Hosting;

namespace Waveplan.Jobs;

/// <summary>Deletes the jobs that ended long ago, with their plans.</summary>
internal sealed partial class JobExpiry(
    JobLedger ledger, JobPlans plans, HostSettings settings, TimeProvider clock, ILogger<JobExpiry> logger)
    : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var life = TimeSpan.FromDays(settings.KeepJobsDays);
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(Math.Clamp(life.TotalSeconds / 10, 1, 600)), clock);
        while (settings.KeepJobsDays > 0 && await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await DeleteAsync(clock.GetUtcNow() - life, stoppingToken);
            }
            catch (Exception failure) when (!stoppingToken.IsCancellationRequested)
            {
                LogPostponed(failure.Message);
            }
        }
    }

    private async Task DeleteAsync(DateTimeOffset endedBefore, CancellationToken cancellation)
    {
        await foreach (var job in ledger.ClosedJobsAsync(cancellation))
        {
            if (job.EndTime.ToDateTimeOffset() < endedBefore)
            {
                await plans.DeleteJobAsync(job, cancellation);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Old jobs will be deleted later: {Reason}")]
    private partial void LogPostponed(string reason);
}
