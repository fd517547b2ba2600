using System.Threading.RateLimiting;
using Google.Rpc;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Waveplan.Hosting;

/// <summary>The gateway's limits on the size of a request, and on each caller's rate. A stream counts as one request.</summary>
internal sealed class RequestLimits : IDisposable
{
    private const int UsualRate = 1_000;

    private readonly HostSettings settings;
    private readonly int rate;
    private readonly PartitionedRateLimiter<string>? buckets;

    public RequestLimits(HostSettings settings)
    {
        this.settings = settings;
        rate = settings.MaxRequestsPerSecond ?? (settings.HasUsers ? UsualRate : 0);
        var bucket = new TokenBucketRateLimiterOptions
        {
            TokenLimit = rate,
            TokensPerPeriod = rate,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
            AutoReplenishment = false,
        };
        buckets = rate == 0 ? null
            : PartitionedRateLimiter.Create<string, string>(name => RateLimitPartition.GetTokenBucketLimiter(name, _ => bucket));
    }

    public static Refusal TooLarge(HostSettings settings) =>
        new(StatusCodes.Status413PayloadTooLarge, Code.ResourceExhausted, $"a request holds up to {settings.MaxRequestMb} MB.");

    public Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        if (context.Request.ContentLength > settings.MaxRequestBytes)
        {
            // The server then reads on for a few seconds, so that a client that is still sending gets the answer, not a reset.
            context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = null;
            return TooLarge(settings).WriteAsync(context);
        }

        using var token = context.Features.Get<Caller>() is { } caller ? buckets?.AttemptAcquire(caller.Name) : null;
        if (token is not { IsAcquired: false })
        {
            return next(context);
        }

        context.Response.Headers.RetryAfter = "1";
        return new Refusal(StatusCodes.Status429TooManyRequests, Code.ResourceExhausted,
            $"a caller may make {rate} requests a second. Try again in a second.").WriteAsync(context);
    }

    public void Dispose() => buckets?.Dispose();
}
