using System.Net;
using Microsoft.AspNetCore.Http;
using Code = Google.Rpc.Code;

namespace Waveplan.Hosting;

/// <summary>Lets a request in only if no foreign web page sent it, and its caller has the role for it.</summary>
internal sealed class Guard(RequestDelegate next, Credentials credentials)
{
    public async Task InvokeAsync(HttpContext context)
    {
        var refusal = FromForeignPage(context.Request) ?? await AdmitAsync(context);
        await (refusal is null ? next(context) : refusal.WriteAsync(context));
    }

    private static Refusal Forbidden(string message) => new(StatusCodes.Status403Forbidden, Code.PermissionDenied, message);

    private static bool IsLoopback(string host) => host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private static bool IsOwnOrigin(HttpRequest request) => request.Headers.Origin.Count == 0
        || (request.Headers.Origin.ToString().Split("://") is [_, var authority]
            && authority.Equals(request.Headers.Host, StringComparison.OrdinalIgnoreCase));

    /// <summary>An image or a script of another site's page comes with no Origin. A link that the user follows is welcome.</summary>
    private static bool IsEmbedded(HttpRequest request) =>
        request.Headers["Sec-Fetch-Site"] is ["cross-site" or "same-site"] && request.Headers["Sec-Fetch-Mode"] != "navigate";

    /// <summary>A page can also point its own name at loopback, and so pass for the same origin. It still has no credentials.</summary>
    private Refusal? FromForeignPage(HttpRequest request) =>
        !IsOwnOrigin(request) || IsEmbedded(request) ? Forbidden("a page of another origin cannot call this server.")
        : !credentials.AreRequired && !IsLoopback(request.Host.Host)
            ? Forbidden("without credentials, this server answers only to the host localhost or a loopback address.")
        : null;

    private async ValueTask<Refusal?> AdmitAsync(HttpContext context)
    {
        var needed = Access.NeededFor(context);
        if (needed == Roles.None)
        {
            return null;
        }

        Caller? caller;
        try
        {
            caller = await credentials.IdentifyAsync(context.Request);
        }
        catch (HttpRequestException unreachable)
        {
            return new Refusal(StatusCodes.Status503ServiceUnavailable, Code.Unavailable, unreachable.Message);
        }

        if (caller is null)
        {
            // Basic makes a browser ask for a password, which the console does in its own way.
            context.Response.Headers.WWWAuthenticate = Access.IsRestconf(context) || Access.IsApiDocs(context)
                ? (string[])["Basic realm=\"Waveplan\"", "Bearer"] : ["Bearer"];
            return new Refusal(StatusCodes.Status401Unauthorized, Code.Unauthenticated, context.Request.Headers.Authorization.Count == 0
                ? "this call needs a key or token, sent as \"Authorization: Bearer ...\"."
                : "the key or token is not valid here, or has expired.");
        }

        if (!caller.Roles.HasFlag(needed))
        {
            return Forbidden(needed switch
            {
                Roles.Service => "this call is not open to users.",
                Roles.Monitor => "this call needs the metrics key.",
                _ => $"this call needs the role \"{needed.ToString().ToLowerInvariant()}\".",
            });
        }

        context.Features.Set(caller);
        return null;
    }
}
