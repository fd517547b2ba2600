using System.Diagnostics;
using System.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Waveplan.Hosting;

/// <summary>OpenTelemetry. A host that has nowhere to send traces or metrics does not even load it.</summary>
internal static class Telemetry
{
    public const string MetricsPath = "/metrics";

    public static void AddTelemetry(this WebApplicationBuilder builder, HostSettings settings)
    {
        if (settings.OtlpUrl is { } collector)
        {
            AddTraces(builder, collector);
        }

        if (settings.MonitorPort is not null)
        {
            AddMetrics(builder);
        }
    }

    public static void MapMetrics(this WebApplication app) => app.MapPrometheusScrapingEndpoint(MetricsPath);

    private static void AddTraces(WebApplicationBuilder builder, Uri collector) => Sdk(builder).WithTracing(traces => traces
        .SetSampler(new ParentBasedSampler(new RequestSampler()))
        .AddSource(Instruments.Name, "MassTransit", "Grpc.Net.Client", "System.Net.Http")
        .AddAspNetCoreInstrumentation(requests => requests.Filter = context => !Probes.IsMonitoring(context.Request.Path))
        .AddOtlpExporter(otlp =>
        {
            otlp.Protocol = OtlpExportProtocol.HttpProtobuf;
            otlp.Endpoint = new Uri($"{collector.AbsoluteUri.TrimEnd('/')}/v1/traces");
        }));

    private static void AddMetrics(WebApplicationBuilder builder) => Sdk(builder).WithMetrics(metrics => metrics
        .AddMeter(Instruments.Name, "Microsoft.AspNetCore.Hosting", "System.Runtime")
        .AddPrometheusExporter());

    /// <summary>It reads its standard variables. The host is given no others, since some would make it listen elsewhere.</summary>
    private static OpenTelemetryBuilder Sdk(WebApplicationBuilder builder)
    {
        var variables = new ConfigurationBuilder().AddEnvironmentVariables().Build().AsEnumerable();
        builder.Configuration.AddInMemoryCollection(variables.Where(entry => entry.Key.StartsWith("OTEL_", StringComparison.Ordinal)));
        var program = Assembly.GetEntryAssembly()?.GetName();
        return builder.Services.AddOpenTelemetry().ConfigureResource(resource => resource
            .AddService(program?.Name ?? Instruments.Name, serviceVersion: program?.Version?.ToString(3)).AddEnvironmentVariableDetector());
    }

    /// <summary>Only a request starts a trace, and not the heartbeats between services.</summary>
    private sealed class RequestSampler : Sampler
    {
        public override SamplingResult ShouldSample(in SamplingParameters samplingParameters) =>
            new(samplingParameters.Kind == ActivityKind.Server);
    }
}
