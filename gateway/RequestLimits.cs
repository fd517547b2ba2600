using System.Buffers;
using System.Buffers.Binary;
using System.Threading.RateLimiting;
using Google.Rpc;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core.Features;
using Waveplan.Core;
using Waveplan.Hosting;

namespace Waveplan.Gateway;

/// <summary>The gateway's limits on the size of a request, and on each caller's rate. A stream counts as one request.</summary>
internal sealed class RequestLimits : IDisposable
{
    private const int UsualRate = 1_000;

    /// <summary>A flag for compression, then the message's length.</summary>
    private const int GrpcPrefixBytes = 5;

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

    public async Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        if (await StatesTooMuchAsync(context))
        {
            await TooLarge(settings).WriteAsync(context);
            return;
        }

        using var token = context.Features.Get<Caller>() is { } caller ? buckets?.AttemptAcquire(caller.Name) : null;
        if (token is not { IsAcquired: false })
        {
            await next(context);
            return;
        }

        context.Response.Headers.RetryAfter = "1";
        await new Refusal(StatusCodes.Status429TooManyRequests, Code.ResourceExhausted,
            $"a caller may make {rate.Of("request")} a second. Try again in a second.").WriteAsync(context);
    }

    public void Dispose() => buckets?.Dispose();

    /// <summary>
    /// Whether the request announces a size past the limit, in a header or before its first gRPC message. A service would refuse that
    /// message too, but its early answer races with the upload through the proxy, and may be lost.
    /// </summary>
    private async ValueTask<bool> StatesTooMuchAsync(HttpContext context)
    {
        var request = context.Request;
        var isTooLong = request.ContentLength > settings.MaxRequestBytes;
        var isGrpc = request.ContentType?.Split('+', ';')[0] is "application/grpc" or "application/grpc-web";
        if (isTooLong || isGrpc)
        {
            // After a refusal the server then reads on for a few seconds, so that a client that is still sending gets the answer, not a
            // reset. The services hold each message of a gRPC stream to the limit.
            context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = null;
        }

        if (isTooLong || !isGrpc)
        {
            return isTooLong;
        }

        // A stream may be silent for as long as it likes before its first message.
        context.Features.Get<IHttpMinRequestBodyDataRateFeature>()?.MinDataRate = null;
        var start = (await request.BodyReader.ReadAtLeastAsync(GrpcPrefixBytes, context.RequestAborted)).Buffer;
        var stated = start.Length < GrpcPrefixBytes ? 0 : BinaryPrimitives.ReadUInt32BigEndian(start.Slice(1, sizeof(uint)).ToArray());
        request.BodyReader.AdvanceTo(start.Start);
        return stated > settings.MaxRequestBytes;
    }
}
