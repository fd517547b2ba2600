using Microsoft.AspNetCore.Http;
using Waveplan.Hosting;
using Yarp.ReverseProxy.Forwarder;

namespace Waveplan.Gateway;

/// <summary>What the gateway changes in the requests and replies that it forwards.</summary>
internal sealed class ProxyTransformer : HttpTransformer
{
    /// <summary>Without the client's traceparent, the service's span becomes a child of the gateway's.</summary>
    private static readonly string[] Dropped = [Caller.Header, "Host", "Origin", "Authorization", "Cookie", "traceparent", "tracestate"];

    /// <summary>Tells a service who the gateway found the caller to be, in place of whatever the caller said.</summary>
    public override async ValueTask TransformRequestAsync(
        HttpContext httpContext, HttpRequestMessage proxyRequest, string destinationPrefix, CancellationToken cancellationToken)
    {
        await base.TransformRequestAsync(httpContext, proxyRequest, destinationPrefix, cancellationToken);
        Array.ForEach(Dropped, name => proxyRequest.Headers.Remove(name));
        proxyRequest.Headers.TryAddWithoutValidation(Caller.Header, httpContext.Features.Get<Caller>()?.ToHeader());
    }

    /// <summary>YARP holds headers back until the body begins, but those of a watch tell its client that it misses nothing.</summary>
    public override async ValueTask<bool> TransformResponseAsync(
        HttpContext httpContext, HttpResponseMessage? proxyResponse, CancellationToken cancellationToken)
    {
        var hasBody = await base.TransformResponseAsync(httpContext, proxyResponse, cancellationToken);
        if (proxyResponse is { IsSuccessStatusCode: true } && !proxyResponse.Headers.Contains("grpc-status")
            && httpContext.Request.Path.Value?.Split('/')[^1] is "events:watch" or "WatchEvents")
        {
            await httpContext.Response.Body.FlushAsync(cancellationToken);
        }

        return hasBody;
    }
}
