using Microsoft.AspNetCore.Http;
using Waveplan.Hosting;
using Yarp.ReverseProxy.Forwarder;

namespace Waveplan.Gateway;

/// <summary>Tells a service who the gateway found the caller to be, in place of whatever the caller said.</summary>
internal sealed class CallerTransformer : HttpTransformer
{
    /// <summary>Without the client's traceparent, the service's span becomes a child of the gateway's.</summary>
    private static readonly string[] Dropped = [Caller.Header, "Host", "Origin", "Authorization", "Cookie", "traceparent", "tracestate"];

    public override async ValueTask TransformRequestAsync(
        HttpContext httpContext, HttpRequestMessage proxyRequest, string destinationPrefix, CancellationToken cancellationToken)
    {
        await base.TransformRequestAsync(httpContext, proxyRequest, destinationPrefix, cancellationToken);
        Array.ForEach(Dropped, name => proxyRequest.Headers.Remove(name));
        proxyRequest.Headers.TryAddWithoutValidation(Caller.Header, httpContext.Features.Get<Caller>()?.ToHeader());
    }
}
