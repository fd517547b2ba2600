using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Hosting;
using Waveplan.FastSurv;
using Waveplan.Gateway;
using Waveplan.Hosting;
using Waveplan.Jobs;
using Waveplan.Paths;
using Waveplan.RwaDynamic;
using Waveplan.SolverAco;
using Waveplan.SolverAuto;
using Waveplan.SolverBco;
using Waveplan.SolverEa;
using Waveplan.SolverEda;
using Waveplan.Topology;

namespace Waveplan.Cli;

/// <summary>The whole pipeline in one process: the gateway, and behind it one host of all services on a loopback port of its own.</summary>
internal sealed class AllInOne : IAsyncDisposable
{
    private readonly Socket inner = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);

    /// <summary>Builds both hosts, and starts neither.</summary>
    public AllInOne(HostSettings settings)
    {
        if (settings is { HasUsers: true, ServiceKey: null })
        {
            settings = settings with { ServiceKey = RandomNumberGenerator.GetHexString(48) };
        }

        // This throws for settings that are not safe, before anything is bound or opened.
        _ = new UserCredentials(settings);

        // The services must know their own address before they start, so its port is taken first.
        inner.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var address = new Uri($"http://{inner.LocalEndPoint}");
        settings = settings with { TopologyUrl = address, PathsUrl = address, JobsUrl = address, RwaDynamicUrl = address };

        var gateway = Task.Run(() => GatewayHost.Build(settings));
        Services = ServiceHost.Build(InnerSettings(settings, address), EveryService(), inner);
        Gateway = gateway.GetAwaiter().GetResult();
    }

    public WebApplication Services { get; }

    public WebApplication Gateway { get; }

    public static async Task<int> RunAsync(HostSettings settings, CancellationToken cancellation)
    {
        await using var hosts = new AllInOne(settings);
        await hosts.StartAsync();
        Announce(hosts.Gateway, settings);
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation, hosts.Services.Lifetime.ApplicationStopping);
        await Task.Delay(Timeout.Infinite, stopping.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return ExitStatus.Done;
    }

    public async Task StartAsync()
    {
        await Services.StartAsync();
        await Gateway.StartAsync();
    }

    public async ValueTask DisposeAsync()
    {
        // The gateway's streams end only when the services end them.
        await Task.WhenAll(Services.StopAsync(), Gateway.StopAsync());
        await Gateway.DisposeAsync();
        await Services.DisposeAsync();
        inner.Dispose();
    }

    private static IService[] EveryService() =>
    [
        new TopologyService(),
        new PathsService(),
        new JobsService(),
        new RwaDynamicService(),
        SolverAutoHost.Service,
        FastSurvHost.Service,
        SolverEaHost.Service,
        SolverAcoHost.Service,
        SolverEdaHost.Service,
        SolverBcoHost.Service,
    ];

    /// <summary>The host of the services speaks only to its own process, whose telemetry the gateway keeps.</summary>
    private static HostSettings InnerSettings(HostSettings settings, Uri address) => settings with
    {
        Host = address.Host,
        Port = address.Port,
        GrpcPort = null,
        MonitorPort = null,
        OtlpUrl = null,
        TlsCertificate = null,
        TlsKey = null,
    };

    private static void Announce(WebApplication gateway, HostSettings settings)
    {
        Terminal.Result($"Listening on {string.Join(" and ", gateway.ApiUrls())} (gRPC)");
        Terminal.Result("Console", $"{gateway.ApiUrls().First()}/");
        Terminal.Result("API", $"{gateway.ApiUrls().First()}{ApiDocs.PagePath}");
        Terminal.Result("Store", settings.Data is { } folder ? Path.GetFullPath(Path.Combine(folder, SqliteStore.FileName)) : "MongoDB");
        Terminal.Result("Bus", settings.Rabbitmq is null ? "in memory" : "RabbitMQ");
    }
}
