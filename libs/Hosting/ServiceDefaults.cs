using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Waveplan.Core;

namespace Waveplan.Hosting;

/// <summary>What every host has, the gateway too. Whatever must hold for all of them goes here.</summary>
internal static class ServiceDefaults
{
    /// <summary>The largest message, whatever the settings.</summary>
    public const int MostMessageBytes = 256 << 20;

    private const int SpareThreads = 16;

    /// <summary>A builder with a server, logging, telemetry and health checks, and no port yet but that for monitoring.</summary>
    public static WebApplicationBuilder CreateBuilder(HostSettings settings, Credentials credentials)
    {
        // Solvers may fill the pool, and leases must be renewed all the same.
        ThreadPool.SetMinThreads(Environment.ProcessorCount + SpareThreads, 1);
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = MostMessageBytes;
            if (settings.MonitorPort is { } monitor)
            {
                kestrel.Listen(settings.Address, monitor, port => port.Protocols = HttpProtocols.Http1);
            }
        });
        AddLogging(builder.Logging, settings);
        builder.AddTelemetry(settings);
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(15));
        builder.Services.AddSingleton(settings).AddSingleton(credentials).AddSingleton(Tls.TrustOf(settings));
        builder.Services.AddSingleton(TimeProvider.System).AddRouting().AddProbes();
        return builder;
    }

    /// <summary>Builds the host, with the middleware that every request passes first.</summary>
    public static WebApplication BuildWithDefaults(this WebApplicationBuilder builder)
    {
        var app = builder.Build();
        app.UseRouting();
        app.UseMiddleware<Guard>();
        app.MapProbes(app.Services.GetRequiredService<HostSettings>());
        return app;
    }

    /// <summary>Where a started host listens, apart from its port for monitoring, which comes first.</summary>
    public static IEnumerable<string> ApiUrls(this WebApplication app) =>
        app.Urls.Skip(app.Services.GetRequiredService<HostSettings>().MonitorPort is null ? 0 : 1);

    /// <summary>Runs a host as a whole process, and returns its exit status: 2 for bad settings, 3 for any other failure.</summary>
    public static async Task<int> RunAsync(string[] args, Func<HostSettings, WebApplication> build)
    {
        try
        {
            await using var app = build(HostSettings.Read(args));
            await app.StartAsync();
            Console.WriteLine($"Listening on {string.Join(" and ", app.ApiUrls())}");
            await app.WaitForShutdownAsync();
            return 0;
        }
        catch (Exception failure)
        {
            await Console.Error.WriteLineAsync($"error: {failure.Message}");
            return failure is InvalidInputException ? 2 : 3;
        }
    }

    /// <summary>Logs go to standard error. Variables such as <c>Logging__LogLevel__Waveplan</c> change the levels.</summary>
    private static void AddLogging(ILoggingBuilder logging, HostSettings settings)
    {
        var levels = new ConfigurationBuilder().AddInMemoryCollection(new Dictionary<string, string?>
        {
            ["LogLevel:Default"] = "Warning",
            ["LogLevel:Waveplan"] = "Information",

            // These repeat, with a stack trace, what a caller is told or what the host itself reports in one line.
            ["LogLevel:Grpc.Net.Client"] = "None",
            ["LogLevel:Microsoft.Extensions.Diagnostics.HealthChecks"] = "None",
            ["LogLevel:Microsoft.Extensions.Hosting.Internal.Host"] = "Critical",
            ["LogLevel:Yarp.ReverseProxy.Forwarder"] = "Error",
        }).AddEnvironmentVariables("Logging__");
        logging.AddConfiguration(levels.Build()).AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        if (settings.LogFormat == "json")
        {
            logging.Configure(scopes => scopes.ActivityTrackingOptions = ActivityTrackingOptions.TraceId | ActivityTrackingOptions.SpanId);
            logging.AddJsonConsole(json => (json.IncludeScopes, json.UseUtcTimestamp, json.TimestampFormat) = (true, true, "O"));
            return;
        }

        logging.AddSimpleConsole(
            console => (console.SingleLine, console.UseUtcTimestamp, console.TimestampFormat) = (true, true, "HH:mm:ss.fff "));
    }
}
