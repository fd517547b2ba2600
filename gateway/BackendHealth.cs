using System.Net;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Waveplan.Hosting;

namespace Waveplan.Gateway;

/// <summary>The gateway is ready when every service behind it is.</summary>
internal sealed class BackendHealth(IReadOnlyList<Backend> backends, HttpMessageInvoker connections) : IHealthCheck
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        patience.CancelAfter(Patience);
        var ready = await Task.WhenAll(
            backends.Select(backend => backend.Address).Distinct().Select(address => IsReadyAsync(address, patience.Token)));
        return ready.Contains(false) ? HealthCheckResult.Unhealthy() : HealthCheckResult.Healthy();
    }

    private async Task<bool> IsReadyAsync(Uri address, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(address, Probes.HealthPath))
        {
            Version = HttpVersion.Version20,
            VersionPolicy = HttpVersionPolicy.RequestVersionExact,
        };
        using var response = await connections.SendAsync(request, cancellation);
        await response.Content.LoadIntoBufferAsync(cancellation);
        return response.IsSuccessStatusCode;
    }
}
