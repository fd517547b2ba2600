using System.Net;
using Google.Rpc;
using Grpc.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Waveplan.Core;
using Waveplan.Hosting;

namespace Waveplan.Gateway;

/// <summary>The one door to the services: REST and gRPC-Web on the first port, gRPC on the second.</summary>
internal static class GatewayHost
{
    public static WebApplication Build(HostSettings settings)
    {
        var builder = ServiceDefaults.CreateBuilder(settings, new UserCredentials(settings));
        var backends = Backend.All(settings);
        var grpcPort = settings.GrpcPort ?? PortAfter(settings.Port);
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.Limits.MaxRequestBodySize = settings.MaxRequestBytes;
            kestrel.Listen(settings, settings.Port, HttpProtocols.Http1);
            kestrel.Listen(settings, grpcPort, HttpProtocols.Http2);
        });
        builder.Services.AddSingleton(backends).AddSingleton<RequestLimits>().AddProxy().AddGrpc();
        builder.Services.AddSingleton(new ReflectionServiceImpl(backends.Select(backend => backend.Api)));
        builder.Services.AddSingleton(new ReflectionV1ServiceImpl(backends.Select(backend => backend.Api)));
        builder.Services.AddSingleton<BackendHealth>().AddHealthChecks().AddCheck<BackendHealth>("services");

        var app = builder.BuildWithDefaults();
        app.Use(app.Services.GetRequiredService<RequestLimits>().CheckAsync);
        app.MapProxy(backends);
        app.MapGrpcService<ReflectionServiceImpl>();
        app.MapGrpcService<ReflectionV1ServiceImpl>();
        app.MapApiDocs(backends);
        app.MapConsole();
        var noRoute = new InputError("", $"there is no such route. See {ApiDocs.PagePath}.");
        app.Map("/v1/{**rest}", context => ApiErrors.WriteAsync(context.Response, StatusCodes.Status404NotFound, Code.NotFound, noRoute));
        return app;
    }

    private static int PortAfter(int port) => port switch
    {
        0 => 0,
        IPEndPoint.MaxPort => throw new InvalidInputException("--grpc-port", "there is no port after the last. Name one for gRPC."),
        _ => port + 1,
    };
}
