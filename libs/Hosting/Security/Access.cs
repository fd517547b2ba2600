using Grpc.AspNetCore.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Waveplan.Hosting;

/// <summary>The role that each method and route needs. Whatever is not named here is closed to every user.</summary>
internal static class Access
{
    private static readonly Dictionary<string, Roles> Methods = new (string Service, Roles Role, string Names)[]
    {
        ("waveplan.v1.InstanceService", Roles.Read, "GetInstance ListInstances"),
        ("waveplan.v1.InstanceService", Roles.Plan, "CreateInstance ImportInstance DeleteInstance"),
        ("waveplan.v1.PathService", Roles.Read, "FindRoutes"),
        ("waveplan.v1.ReportService", Roles.Read, "DrawNetwork AnalyzePlan RenderReport"),
        ("waveplan.v1.JobService", Roles.Read, "GetJob ListJobs WatchJob GetRunPlan ListSolvers"),
        ("waveplan.v1.JobService", Roles.Plan, "CreateJob CancelJob DeleteJob"),
        ("waveplan.v1.DomainService", Roles.Read, "GetDomain ListDomains GetDomainInstance GetChannelUse ExportDomain"),
        ("waveplan.v1.DomainService", Roles.Read, "ListEvents WatchEvents"),
        ("waveplan.v1.DomainService", Roles.Provision, "CreateDomain DeleteDomain ReportFailure RepairFailure"),
        ("waveplan.v1.ConnectionService", Roles.Read, "GetConnection ListConnections"),
        ("waveplan.v1.ConnectionService", Roles.Provision, "CreateConnection DryRunConnection DeleteConnection Provision BatchProvision"),
        ("grpc.reflection.v1.ServerReflection", Roles.Read, "ServerReflectionInfo"),
        ("grpc.reflection.v1alpha.ServerReflection", Roles.Read, "ServerReflectionInfo"),
        ("grpc.health.v1.Health", Roles.None, "Check Watch List"),
    }.SelectMany(row => row.Names.Split(' ').Select(name => ($"/{row.Service}/{name}", row.Role))).ToDictionary();

    /// <summary>Marks a route of the gateway that any user may enter. The service knows the method, and asks for its role.</summary>
    public static object Forwarded { get; } = new Forwarding();

    public static Roles NeededFor(HttpContext context)
    {
        var endpoint = context.GetEndpoint();
        if (endpoint?.Metadata.GetMetadata<GrpcMethodMetadata>() is { } rpc)
        {
            return Methods.GetValueOrDefault(rpc.Method.FullName, Roles.Service);
        }

        var reads = context.Request.Method is "GET" or "HEAD" or "OPTIONS";
        return RouteOf(context) switch
        {
            _ when endpoint?.Metadata.GetMetadata<Forwarding>() is not null => Roles.Read,
            Probes.HealthPath or Probes.ReadinessPath or Probes.LivenessPath => Roles.None,
            Telemetry.MetricsPath => Roles.Monitor,
            var route when reads && (route == "/" || route?.StartsWith("/console/", StringComparison.Ordinal) == true) => Roles.None,
            _ when IsRestconf(context) => reads ? Roles.Read : Roles.Provision,
            _ when IsApiDocs(context) => Roles.Read,

            // These only say that there is no such thing.
            null or "/v1/{**rest}" => Roles.Read,
            var route when route.Contains("{unimplementedMethod", StringComparison.Ordinal) => Roles.Read,
            _ => Roles.Service,
        };
    }

    public static bool IsRestconf(HttpContext context) =>
        RouteOf(context) is Restconf.Route or Restconf.DomainRoute or Restconf.DiscoveryRoute;

    public static bool IsApiDocs(HttpContext context) => RouteOf(context) is "/openapi.json" or "/docs/{**file}";

    private static string? RouteOf(HttpContext context) => (context.GetEndpoint() as RouteEndpoint)?.RoutePattern.RawText;

    private sealed class Forwarding;
}
