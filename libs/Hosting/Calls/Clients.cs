using System.Net.Security;
using Grpc.Net.Client;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Waveplan.Hosting;

/// <summary>The way from one service to another. Whatever every such call must carry goes here.</summary>
internal static class Clients
{
    /// <summary>Registers a gRPC client of the service at an address.</summary>
    /// <param name="services">The host's services.</param>
    /// <param name="address">The value of the setting.</param>
    /// <param name="setting">The name of the setting, for the error if it is missing.</param>
    /// <param name="create">Makes the client.</param>
    public static IServiceCollection AddClient<T>(
        this IServiceCollection services, Uri? address, string setting, Func<GrpcChannel, T> create)
        where T : class
    {
        var target = Required(address, setting);
        services.TryAddSingleton(provider => create(GrpcChannel.ForAddress(target, new GrpcChannelOptions
        {
            HttpHandler = CreateHandler(provider, Caller.Service),
            MaxReceiveMessageSize = ServiceDefaults.MostMessageBytes,
            InitialReconnectBackoff = TimeSpan.FromMilliseconds(100),
            MaxReconnectBackoff = TimeSpan.FromSeconds(1),
        })));
        return services;
    }

    public static Uri Required(Uri? address, string setting) =>
        address ?? throw HostSettings.Missing(setting, "the address of another service");

    /// <summary>Calls with the service key. With no caller, each request must name its own.</summary>
    public static HttpMessageHandler CreateHandler(IServiceProvider provider, Caller? caller) => new BearerHandler(
        Connections(provider.GetRequiredService<SslClientAuthenticationOptions>()),
        HostSettings.Entries(provider.GetRequiredService<HostSettings>().ServiceKey).FirstOrDefault(), caller);

    /// <summary>Connections to other services, which notice a peer that has vanished without closing them.</summary>
    private static SocketsHttpHandler Connections(SslClientAuthenticationOptions trust) => new()
    {
        SslOptions = trust,
        UseProxy = false,
        UseCookies = false,
        AllowAutoRedirect = false,
        EnableMultipleHttp2Connections = true,
        ConnectTimeout = TimeSpan.FromSeconds(5),
        KeepAlivePingDelay = TimeSpan.FromSeconds(20),
        KeepAlivePingTimeout = TimeSpan.FromSeconds(20),
    };
}
