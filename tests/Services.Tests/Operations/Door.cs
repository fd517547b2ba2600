using System.Net;
using System.Text.RegularExpressions;
using Google.Api;
using Google.Protobuf.Reflection;
using Grpc.AspNetCore.Server;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Grpc.JsonTranscoding;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Waveplan.Services.Tests;

/// <summary>One way into a host: a REST route with one HTTP method, or an RPC.</summary>
internal sealed partial record Door(string Method, string Path, bool IsGrpc, string Rpc)
{
    public const string Admitted = "admitted";
    public const string Unknown = "unauthenticated";
    public const string Denied = "denied";

    private static readonly HttpClient Http = new(new SocketsHttpHandler { AllowAutoRedirect = false });

    /// <summary>All that a running host has mapped.</summary>
    public static List<Door> AllOf(WebApplication host) =>
    [
        .. from endpoint in EndpointsOf(host)
           where !endpoint.RoutePattern.RawText.Contains("unimplemented", StringComparison.Ordinal)
           let rpc = endpoint.Metadata.GetMetadata<GrpcMethodMetadata>()?.Method.FullName
           let isGrpc = rpc is not null && endpoint.Metadata.GetMetadata<GrpcJsonTranscodingMetadata>() is null
           from method in isGrpc ? ["POST"] : endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? ["GET", "POST", "DELETE"]
           select new Door(method, Variable().Replace(endpoint.RoutePattern.RawText, "x"), isGrpc, rpc),
    ];

    /// <summary>The RPCs whose REST form is a GET.</summary>
    public static HashSet<string> ReadsOf(WebApplication host) =>
    [
        .. EndpointsOf(host).Select(endpoint => endpoint.Metadata.GetMetadata<GrpcJsonTranscodingMetadata>())
            .Where(rest => rest?.HttpRule.PatternCase == HttpRule.PatternOneofCase.Get).Select(rest => NameOf(rest.MethodDescriptor)),
    ];

    public static string NameOf(MethodDescriptor method) => $"/{method.Service.FullName}/{method.Name}";

    /// <summary>Sends an empty request over HTTP/2, and says whether it got past the guard.</summary>
    public async Task<string> KnockAsync(string url, string key, string caller = null)
    {
        using var request = new HttpRequestMessage(new HttpMethod(Method), url + Path)
        {
            Version = HttpVersion.Version20,
            VersionPolicy = HttpVersionPolicy.RequestVersionExact,
            Headers = { Authorization = key is null ? null : new("Bearer", key) },
            Content = IsGrpc ? new ByteArrayContent(new byte[5]) { Headers = { ContentType = new("application/grpc") } } : null,
        };
        if (caller is not null)
        {
            request.Headers.Add(Hosting.Caller.Header, caller);
        }

        using var response = await Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        var status = IsGrpc && response.Headers.TryGetValues("grpc-status", out var codes) ? codes.Single() : $"{(int)response.StatusCode}";
        return (IsGrpc, status) switch
        {
            (true, "16") or (false, "401") => Unknown,
            (true, "7") or (false, "403") => Denied,
            _ => Admitted,
        };
    }

    private static IEnumerable<RouteEndpoint> EndpointsOf(WebApplication host) =>
        host.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>();

    [GeneratedRegex(@"\{[^}]*\}")]
    private static partial Regex Variable();
}
