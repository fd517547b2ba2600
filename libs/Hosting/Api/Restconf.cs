using System.Text.Json.Nodes;

namespace Waveplan.Hosting;

/// <summary>What the gateway, the guard and the live service must agree on about RESTCONF (RFC 8040).</summary>
internal static class Restconf
{
    public const string Route = "/restconf/{**path}";
    public const string DomainRoute = "/domains/{domain}/restconf/{**path}";
    public const string DiscoveryRoute = "/.well-known/host-meta";
    public const string YangJson = "application/yang-data+json";

    /// <summary>The body of an error, as in section 7.</summary>
    public static JsonObject Error(string type, string tag, string message, string? appTag = null)
    {
        var error = new JsonObject { ["error-type"] = type, ["error-tag"] = tag, ["error-message"] = message };
        if (appTag is not null)
        {
            error["error-app-tag"] = appTag;
        }

        return new JsonObject { ["ietf-restconf:errors"] = new JsonObject { ["error"] = new JsonArray(error) } };
    }
}
