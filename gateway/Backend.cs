using Google.Protobuf.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Waveplan.Hosting;
using Waveplan.V1;

namespace Waveplan.Gateway;

/// <summary>A public gRPC service behind the gateway. Its routes, its reflection and its part of the OpenAPI document all follow from its row.</summary>
/// <param name="Name">The service that hosts it.</param>
/// <param name="Api">Its descriptor.</param>
/// <param name="Address">Where it listens.</param>
/// <param name="Declare">Maps its generated base class, from which the OpenAPI document is made.</param>
internal sealed record Backend(string Name, ServiceDescriptor Api, Uri Address, Action<IEndpointRouteBuilder> Declare)
{
    /// <summary>Route patterns that it serves beside those of its gRPC methods.</summary>
    public IReadOnlyList<string> OtherRoutes { get; init; } = [];

    public static IReadOnlyList<Backend> All(HostSettings settings) =>
    [
        Of<InstanceService.InstanceServiceBase>("topology", InstanceService.Descriptor, settings.TopologyUrl, nameof(settings.TopologyUrl)),
        Of<ReportService.ReportServiceBase>("topology", ReportService.Descriptor, settings.TopologyUrl, nameof(settings.TopologyUrl)),
        Of<PathService.PathServiceBase>("paths", PathService.Descriptor, settings.PathsUrl, nameof(settings.PathsUrl)),
        Of<JobService.JobServiceBase>("jobs", JobService.Descriptor, settings.JobsUrl, nameof(settings.JobsUrl)),
        Of<DomainService.DomainServiceBase>("rwa-dynamic", DomainService.Descriptor, settings.RwaDynamicUrl, nameof(settings.RwaDynamicUrl)),
        Of<ConnectionService.ConnectionServiceBase>("rwa-dynamic", ConnectionService.Descriptor, settings.RwaDynamicUrl, nameof(settings.RwaDynamicUrl))
            with { OtherRoutes = ["/restconf/{**path}", "/domains/{domain}/restconf/{**path}", "/.well-known/host-meta"] },
    ];

    private static Backend Of<TBase>(string name, ServiceDescriptor api, Uri? address, string setting) where TBase : class =>
        new(name, api, Clients.Required(address, setting), endpoints => endpoints.MapGrpcService<TBase>());
}
