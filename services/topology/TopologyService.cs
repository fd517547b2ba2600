using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Waveplan.Hosting;

namespace Waveplan.Topology;

/// <summary>Imports and keeps instances, and draws networks and plans.</summary>
internal sealed class TopologyService : IService
{
    public void Add(IServiceCollection services, HostSettings settings) =>
        services.AddStore(settings).UseBus().AddSingleton<InstanceShelf>().AddSingleton<InstancesApi>();

    public void Map(WebApplication app)
    {
        app.MapGrpcService<InstancesApi>();
        app.MapGrpcService<ReportsApi>();
    }
}
