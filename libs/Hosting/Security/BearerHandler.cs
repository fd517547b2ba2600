using System.Net.Http.Headers;

namespace Waveplan.Hosting;

/// <summary>Sends a key, if there is one, with every request. A service that calls in its own name also says so.</summary>
internal sealed class BearerHandler(HttpMessageHandler inner, string? key, Caller? caller = null) : DelegatingHandler(inner)
{
    protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        request.Headers.Authorization = key is null ? null : new AuthenticationHeaderValue("Bearer", key);
        if (caller is not null)
        {
            request.Headers.Add(Caller.Header, caller.ToHeader());
        }

        return base.SendAsync(request, cancellationToken);
    }
}
