using System.CommandLine;
using System.Net;
using Waveplan.Core;
using Waveplan.Hosting;

namespace Waveplan.Cli;

/// <summary><c>waveplan serve</c>. Only running it loads the services, so they cost the other commands nothing.</summary>
internal sealed class ServeCommand : Command
{
    private readonly Option<string?> host = Flags.Text("--host", "ADDRESS",
        "The IP address to listen on. Beyond loopback it needs credentials, as in WAVEPLAN_API_KEYS. [default: 127.0.0.1]");
    private readonly Option<int?> port = Flags.Whole(
        "--port", 0, IPEndPoint.MaxPort, "The port for REST and --server; 0 takes a free one. [default: 8080]");
    private readonly Option<int?> grpcPort = Flags.Whole(
        "--grpc-port", 0, IPEndPoint.MaxPort, "The port for gRPC. [default: the port plus 1]");
    private readonly Option<string?> data = Flags.Text(
        "--data", "DIR", "The folder of the SQLite database. [default: waveplan in your local data folder]");
    private readonly Option<string?> mongo = Flags.Text("--mongo", "URL", "Keep everything in this MongoDB, not in SQLite.");
    private readonly Option<string?> rabbitmq = Flags.Text(
        "--rabbitmq", "URL", "Send commands and events through this RabbitMQ, not in memory.");
    private readonly Option<string?> tapiDomain = Flags.Text(
        "--tapi-domain", "ID", "The domain that /restconf serves. [default: the only one]");
    private readonly Option<bool> tapiBareSips = Flags.Switch(
        "--tapi-bare-sips", "Give TAPI's service interface points unwrapped, for ONOS.");
    private readonly Option<string?> tlsCertificate = Flags.Text(
        "--tls-certificate", "PEM", "Serve both ports over TLS with this certificate.");
    private readonly Option<string?> tlsKey = Flags.Text("--tls-key", "PEM", "The certificate's private key.");
    private readonly Option<int?> monitorPort = Flags.Whole("--monitor-port", 1, IPEndPoint.MaxPort, "A port for probes and /metrics.");

    public ServeCommand() : base("serve", "Run every service in one process, behind one REST and gRPC gateway.")
    {
        this.AddAll(host, port, grpcPort, data, mongo, rabbitmq, tapiDomain, tapiBareSips, tlsCertificate, tlsKey, monitorPort);
        SetAction((parsed, cancellation) => RunAsync(parsed, cancellation));
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        try
        {
            return await AllInOne.RunAsync(SettingsOf(parsed), cancellation);
        }
        catch (InvalidInputException invalid)
        {
            throw new InvalidInputException([.. invalid.Errors.Select(error => error with { Where = NameHere(error.Where) })]);
        }
    }

    /// <summary>The services name a setting by its option, but this command takes most of them only as variables.</summary>
    private string NameHere(string where) => where.StartsWith("--", StringComparison.Ordinal) && Options.All(option => option.Name != where)
        ? $"WAVEPLAN_{where[2..].Replace('-', '_').ToUpperInvariant()}"
        : where;

    private HostSettings SettingsOf(ParseResult parsed)
    {
        var environment = HostSettings.Read();
        var (folder, database) = (parsed.GetValue(data), parsed.GetValue(mongo));
        var settings = environment with
        {
            Host = parsed.GetValue(host) ?? environment.Host,
            Port = parsed.GetValue(port) ?? environment.Port,
            GrpcPort = parsed.GetValue(grpcPort) ?? environment.GrpcPort,
            Data = folder ?? (database is null ? environment.Data : null),
            Mongo = database ?? (folder is null ? environment.Mongo : null),
            Rabbitmq = parsed.GetValue(rabbitmq) ?? environment.Rabbitmq,
            TapiDomain = parsed.GetValue(tapiDomain) ?? environment.TapiDomain,
            TapiBareSips = parsed.GetValue(tapiBareSips) || environment.TapiBareSips,
            TlsCertificate = parsed.GetValue(tlsCertificate) ?? environment.TlsCertificate,
            TlsKey = parsed.GetValue(tlsKey) ?? environment.TlsKey,
            MonitorPort = parsed.GetValue(monitorPort) ?? environment.MonitorPort,
        };
        return settings is { Data: null, Mongo: null } ? settings with { Data = DefaultFolder() } : settings;
    }

    private static string DefaultFolder() =>
        Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "waveplan");
}
