using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Logging;

namespace Waveplan.Hosting;

/// <summary>Whether the store answers. Probes and callers hear no reason, so the log gets it, once for each outage.</summary>
internal sealed partial class StoreHealth(IStore store, ILogger<StoreHealth> logger) : IHealthCheck
{
    public const string Name = "store";

    private bool isDown;

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        try
        {
            await store.ReadLogAsync("health", 1, 1, cancellationToken);
            isDown = false;
            return HealthCheckResult.Healthy();
        }
        catch (StoreUnavailableException failure)
        {
            if (!Interlocked.Exchange(ref isDown, true))
            {
                LogDown(failure.Message);
            }

            return HealthCheckResult.Unhealthy();
        }
    }

    [LoggerMessage(LogLevel.Warning, "Not ready, since {Reason}")]
    private partial void LogDown(string reason);
}
