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
internal static class AllInOne
{
    public static IReadOnlyList<IService> Services =>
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

    public static async Task<int> RunAsync(HostSettings settings, CancellationToken cancellation)
    {
        // Nothing is bound or opened until the settings are known to be safe.
        settings = settings with { ServiceKey = settings.ServiceKey ?? (settings.HasUsers ? RandomNumberGenerator.GetHexString(48) : null) };
        _ = new UserCredentials(settings);

        // The services must know their own address before they start, so its port is taken first.
        using var inner = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        inner.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var address = new Uri($"http://{inner.LocalEndPoint}");
        settings = settings with { TopologyUrl = address, PathsUrl = address, JobsUrl = address, RwaDynamicUrl = address };

        var building = Task.Run(() => GatewayHost.Build(settings), CancellationToken.None);
        await using var services = ServiceHost.Build(InnerSettings(settings, address), Services, inner);
        await using var gateway = await building;
        try
        {
            await services.StartAsync(CancellationToken.None);
            await gateway.StartAsync(CancellationToken.None);
            Announce(gateway, settings);
            using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation, services.Lifetime.ApplicationStopping);
            await Task.Delay(Timeout.Infinite, stopping.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        finally
        {
            // The gateway's streams end only when the services end them.
            await Task.WhenAll(services.StopAsync(CancellationToken.None), gateway.StopAsync(CancellationToken.None));
        }

        return ExitStatus.Done;
    }

    /// <summary>The host of the services speaks only to its own process, whose telemetry the gateway keeps.</summary>
    public static HostSettings InnerSettings(HostSettings settings, Uri address) => settings with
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
