using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Waveplan.Hosting;

namespace Waveplan.RwaDynamic;

/// <summary>Holds live networks, and sets up and releases their connections.</summary>
internal sealed class RwaDynamicService : IService
{
    public void Add(IServiceCollection services, HostSettings settings)
    {
        InstanceSource.AddTo(services, settings);
        services.AddStore(settings).AddSingleton<DomainShelf>().AddSingleton<DomainsApi>().AddSingleton<ConnectionsApi>()
            .AddSingleton<RestconfApi>();
        services.AddSingleton<DomainDirectory>().AddHostedService(provider => provider.GetRequiredService<DomainDirectory>());
    }

    public void Map(WebApplication app)
    {
        app.MapGrpcService<DomainsApi>();
        app.MapGrpcService<ConnectionsApi>();
        app.Services.GetRequiredService<RestconfApi>().Map(app);
    }
}
