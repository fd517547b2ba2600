using System.Net;

namespace Waveplan.Hosting;

/// <summary>The settings for credentials, limits and monitoring.</summary>
internal sealed partial record HostSettings
{
    /// <summary>The keys of the gateway's users, each as <c>name:role+role:key</c>, with commas between.</summary>
    public string? ApiKeys { get; init; }

    /// <summary>What services show each other. Of several, with commas between, the first is sent and any is accepted.</summary>
    public string? ServiceKey { get; init; }

    /// <summary>The key that opens <c>/metrics</c>, and nothing else.</summary>
    public string? MetricsKey { get; init; }

    /// <summary>The issuer of the tokens that the gateway accepts.</summary>
    public string? JwtIssuer { get; init; }

    public string? JwtAudience { get; init; }

    /// <summary>A JWKS file with the issuer's keys. Without it they are found by OpenID discovery.</summary>
    public string? JwtKeys { get; init; }

    /// <summary>The claim that lists a token's roles. By default, <c>roles</c>.</summary>
    public string? JwtRolesClaim { get; init; }

    /// <summary>A PEM file with this host's certificate, and any intermediates after it.</summary>
    public string? TlsCertificate { get; init; }

    public string? TlsKey { get; init; }

    /// <summary>A PEM file with the authorities that sign the certificates of the other services and the broker.</summary>
    public string? TlsCa { get; init; }

    public int MaxRequestMb { get; init; } = ServiceDefaults.MostMessageBytes >> 20;

    /// <summary>For each caller, or 0 for no limit. By default only a gateway with credentials has a limit.</summary>
    public int? MaxRequestsPerSecond { get; init; }

    /// <summary>The most jobs that wait or run.</summary>
    public int MaxQueuedJobs { get; init; } = 10_000;

    public double MaxTimeLimitSeconds { get; init; } = 86_400;

    /// <summary>Caps on the parameters of solvers and policies, each as <c>name=number</c>, with commas between.</summary>
    public string? MaxParameters { get; init; }

    /// <summary>How long a job is kept after its end, or 0 for ever.</summary>
    public double KeepJobsDays { get; init; } = 30;

    /// <summary>A plain HTTP/1.1 port for probes and Prometheus. Without it no metrics are kept.</summary>
    public int? MonitorPort { get; init; }

    /// <summary>The OTLP/HTTP collector that takes traces. Without it none are kept.</summary>
    public Uri? OtlpUrl { get; init; }

    /// <summary>text or json.</summary>
    public string LogFormat { get; init; } = "text";

    public bool HasUsers => ApiKeys is not null || JwtIssuer is not null;

    public int MaxRequestBytes => MaxRequestMb << 20;

    public static string[] Entries(string? list) =>
        list?.Split([',', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    private (bool Wrong, string Setting, string Message)[] OperationRules() =>
    [
        (ApiKeys is not null && Entries(ApiKeys) is [], nameof(ApiKeys), "the list holds no key."),
        (ServiceKey is not null && (Entries(ServiceKey) is [] || !Entries(ServiceKey).All(KeyRing.IsSound)), nameof(ServiceKey),
            KeyRing.Rule),
        (MetricsKey is not null && !KeyRing.IsSound(MetricsKey), nameof(MetricsKey), KeyRing.Rule),
        (JwtIssuer is not null && string.IsNullOrEmpty(JwtAudience), nameof(JwtAudience), "name the audience that tokens must be for."),
        (JwtIssuer is null && (JwtAudience ?? JwtKeys ?? JwtRolesClaim) is not null, nameof(JwtIssuer), "name the issuer of the tokens."),
        (TlsKey is not null && TlsCertificate is null, nameof(TlsCertificate), "a TLS key needs its certificate."),
        (MaxRequestMb is < 1 or > ServiceDefaults.MostMessageBytes >> 20, nameof(MaxRequestMb),
            $"give from 1 to {ServiceDefaults.MostMessageBytes >> 20} MB."),
        (MaxRequestsPerSecond < 0, nameof(MaxRequestsPerSecond), "give a rate, or 0 for no limit."),
        (MaxQueuedJobs < 1, nameof(MaxQueuedJobs), "allow at least 1 job."),
        (MaxTimeLimitSeconds is not > 0, nameof(MaxTimeLimitSeconds), "give a time above 0 seconds."),
        (!ParameterCaps.IsValid(MaxParameters), nameof(MaxParameters), "give caps such as population=500,k=50."),
        (KeepJobsDays is not (>= 0 and <= 36_500), nameof(KeepJobsDays), "give up to 36500 days, or 0 to keep jobs for ever."),
        (MonitorPort is < 1 or > IPEndPoint.MaxPort, nameof(MonitorPort), "a port is from 1 to 65535."),
        (MonitorPort is { } port && (port == Port || port == GrpcPort), nameof(MonitorPort), "monitoring needs a port of its own."),
        (LogFormat is not ("text" or "json"), nameof(LogFormat), "choose text or json."),
    ];
}
