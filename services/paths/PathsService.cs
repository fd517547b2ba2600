using MassTransit;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Waveplan.Hosting;
using Waveplan.Pipeline.V1;

namespace Waveplan.Paths;

/// <summary>Precomputes, keeps and serves the shortest routes of stored instances.</summary>
internal sealed class PathsService : IService
{
    public void Add(IServiceCollection services, HostSettings settings)
    {
        InstanceSource.AddTo(services, settings);
        services.AddStore(settings).AddSingleton<RouteTables>().AddSingleton<PathsApi>().AddSingleton<CandidatesApi>();
        services.UseBus(new Inbox(BusSetup.QueueOf("paths"), Concurrency: 1, (provider, endpoint) =>
        {
            endpoint.Handler<InstanceStored>(stored =>
                provider.GetRequiredService<RouteTables>().PrecomputeAsync(stored.Message.InstanceId, stored.CancellationToken));
            endpoint.Handler<InstanceDeleted>(deleted =>
                provider.GetRequiredService<RouteTables>().ForgetAsync(deleted.Message.InstanceId, deleted.CancellationToken));
        }));
    }

    public void Map(WebApplication app)
    {
        app.MapGrpcService<PathsApi>();
        app.MapGrpcService<CandidatesApi>();
    }
}
