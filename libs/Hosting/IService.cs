using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Waveplan.Hosting;

/// <summary>A service as a host takes it. Its own executable runs it alone, and <c>waveplan serve</c> runs it beside the others.</summary>
internal interface IService
{
    /// <summary>
    /// Registers its parts. It asks for a store with <c>AddStore</c>, for other services with <c>AddClient</c>, and for the bus with
    /// <c>UseBus</c>.
    /// </summary>
    void Add(IServiceCollection services, HostSettings settings);

    /// <summary>Maps its endpoints.</summary>
    void Map(WebApplication app);
}
