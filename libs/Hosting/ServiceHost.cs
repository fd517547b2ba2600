using System.Net.Sockets;
using Google.Protobuf.Reflection;
using Google.Rpc;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;

namespace Waveplan.Hosting;

/// <summary>Hosts services on one HTTP/2 port, which serves gRPC, gRPC-Web and REST.</summary>
internal static class ServiceHost
{
    /// <summary>The whole of a service's <c>Program.cs</c>.</summary>
    public static Task<int> RunAsync(string[] args, IService service) =>
        ServiceDefaults.RunAsync(args, settings => Build(settings, [service]));

    /// <summary>Builds a host that is not yet started.</summary>
    /// <param name="settings">The operator's settings.</param>
    /// <param name="services">What it runs.</param>
    /// <param name="shared">A bound socket to listen on, for a host of all services. Only such a host may keep its bus in memory.</param>
    public static WebApplication Build(HostSettings settings, IReadOnlyList<IService> services, Socket? shared = null)
    {
        var builder = ServiceDefaults.CreateBuilder(settings, Credentials.OfService(settings));
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Listen(settings, settings.Port, HttpProtocols.Http2));
        if (shared is not null)
        {
            builder.WebHost.UseSockets(transport => transport.CreateBoundListenSocket = _ => shared);
        }

        builder.Services.AddGrpc(grpc =>
        {
            grpc.MaxReceiveMessageSize = settings.MaxRequestBytes;
            grpc.Interceptors.Add<ErrorInterceptor>();
        }).AddJsonTranscoding(rest => rest.TypeRegistry = TypeRegistry.FromFiles(ErrorDetailsReflection.Descriptor));
        builder.Services.AddSingleton<ErrorInterceptor>().AddGrpcHealthChecks();
        foreach (var service in services)
        {
            service.Add(builder.Services, settings);
        }

        builder.Services.AddRequestedBus(settings, mayBeInMemory: shared is not null);
        var app = builder.BuildWithDefaults();
        app.UseGrpcWeb(new GrpcWebOptions { DefaultEnabled = true });
        app.Use(StrictRest.CheckAsync);
        app.MapGrpcHealthChecksService();
        foreach (var service in services)
        {
            service.Map(app);
        }

        return app;
    }
}
