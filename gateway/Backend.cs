using Google.Protobuf.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Waveplan.Hosting;
using Waveplan.V1;

namespace Waveplan.Gateway;

/// <summary>A public gRPC service behind the gateway. Its routes, reflection and OpenAPI description all follow from its row.</summary>
/// <param name="Name">The service that hosts it.</param>
/// <param name="Api">Its descriptor.</param>
/// <param name="Address">Where it listens.</param>
/// <param name="Declare">Maps its generated base class, from which the OpenAPI document is made.</param>
internal sealed record Backend(string Name, ServiceDescriptor Api, Uri Address, Action<IEndpointRouteBuilder> Declare)
{
    /// <summary>Route patterns that it serves beside those of its gRPC methods.</summary>
    public IReadOnlyList<string> OtherRoutes { get; init; } = [];

    public static IReadOnlyList<Backend> All(HostSettings settings)
    {
        var topology = ("topology", Clients.Required(settings.TopologyUrl, nameof(settings.TopologyUrl)));
        var paths = ("paths", Clients.Required(settings.PathsUrl, nameof(settings.PathsUrl)));
        var jobs = ("jobs", Clients.Required(settings.JobsUrl, nameof(settings.JobsUrl)));
        var live = ("rwa-dynamic", Clients.Required(settings.RwaDynamicUrl, nameof(settings.RwaDynamicUrl)));
        return
        [
            Of<InstanceService.InstanceServiceBase>(InstanceService.Descriptor, topology),
            Of<ReportService.ReportServiceBase>(ReportService.Descriptor, topology),
            Of<PathService.PathServiceBase>(PathService.Descriptor, paths),
            Of<JobService.JobServiceBase>(JobService.Descriptor, jobs),
            Of<DomainService.DomainServiceBase>(DomainService.Descriptor, live),
            Of<ConnectionService.ConnectionServiceBase>(ConnectionService.Descriptor, live)
                with { OtherRoutes = [Restconf.Route, Restconf.DomainRoute, Restconf.DiscoveryRoute] },
        ];
    }

    private static Backend Of<TBase>(ServiceDescriptor api, (string Name, Uri Address) host) where TBase : class =>
        new(host.Name, api, host.Address, endpoints => endpoints.MapGrpcService<TBase>());
}
