using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;

namespace Waveplan.Hosting;

/// <summary>The three questions that can be put to a host, and the port that is kept for them.</summary>
internal static class Probes
{
    /// <summary>Does all work: the store, the broker and, for the gateway, every service?</summary>
    public const string HealthPath = "/healthz";

    /// <summary>Should it get requests? It should while the broker or another service is away, since much works without them.</summary>
    public const string ReadinessPath = "/readyz";

    /// <summary>Does it answer? A restart mends nothing that lies outside it.</summary>
    public const string LivenessPath = "/livez";

    private const string Draining = "draining";

    public static void AddProbes(this IServiceCollection services) => services.AddHealthChecks().AddCheck<DrainingCheck>(Draining);

    public static void MapProbes(this WebApplication app, HostSettings settings)
    {
        app.MapHealthChecks(HealthPath);
        app.MapHealthChecks(ReadinessPath, new HealthCheckOptions { Predicate = check => check.Name is Draining or StoreHealth.Name });
        app.MapHealthChecks(LivenessPath, new HealthCheckOptions { Predicate = _ => false });
        if (settings.MonitorPort is { } port)
        {
            app.MapMetrics();
            app.Use((context, next) => context.Connection.LocalPort != port || IsMonitoring(context.Request.Path) ? next(context)
                : Results.NotFound().ExecuteAsync(context));
        }
    }

    public static bool IsMonitoring(PathString path) => path.Value is HealthPath or ReadinessPath or LivenessPath or Telemetry.MetricsPath;

    private sealed class DrainingCheck(IHostApplicationLifetime lifetime) : IHealthCheck
    {
        public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
            Task.FromResult(
                lifetime.ApplicationStopping.IsCancellationRequested ? HealthCheckResult.Unhealthy() : HealthCheckResult.Healthy());
    }
}
