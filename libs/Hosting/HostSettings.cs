using System.ComponentModel;
using System.Net;
using System.Reflection;
using System.Text.Json;
using Waveplan.Core;

namespace Waveplan.Hosting;

/// <summary>
/// All that an operator can set. <c>GrpcPort</c> is the option <c>--grpc-port</c>, or the variable <c>WAVEPLAN_GRPC_PORT</c>.
/// </summary>
internal sealed partial record HostSettings
{
    /// <summary>The IP address to listen on.</summary>
    public string Host { get; init; } = "127.0.0.1";

    /// <summary>HTTP/1.1 on the gateway, and HTTP/2 on any other host. 0 takes any free port.</summary>
    public int Port { get; init; } = 8080;

    /// <summary>The gateway's HTTP/2 port. By default, the one after <see cref="Port"/>.</summary>
    public int? GrpcPort { get; init; }

    /// <summary>The folder of the SQLite database.</summary>
    public string? Data { get; init; }

    public string? Mongo { get; init; }

    public string? Rabbitmq { get; init; }

    public Uri? TopologyUrl { get; init; }

    public Uri? PathsUrl { get; init; }

    public Uri? JobsUrl { get; init; }

    public Uri? RwaDynamicUrl { get; init; }

    /// <summary>The domain that <c>/restconf</c> serves. By default, the only one.</summary>
    public string? TapiDomain { get; init; }

    /// <summary>Whether TAPI gives a service interface point without its RESTCONF wrapper, as ONOS expects.</summary>
    public bool TapiBareSips { get; init; }

    /// <summary>How many runs a worker solves at once.</summary>
    public int Concurrency { get; init; } = 1;

    /// <summary>The most threads that a worker gives one run. By default a job decides, or else all cores are used.</summary>
    public int? Threads { get; init; }

    /// <summary>How long a worker may be silent before its run goes to another.</summary>
    public double LeaseSeconds { get; init; } = 15;

    public TimeSpan Lease => TimeSpan.FromSeconds(LeaseSeconds);

    public IPAddress Address => Host == "localhost" ? IPAddress.Loopback : IPAddress.Parse(Host);

    /// <summary>Reads the environment, then the arguments.</summary>
    /// <exception cref="InvalidInputException">An option is unknown, or a value has the wrong type.</exception>
    public static HostSettings Read(params string[] args)
    {
        var settings = new HostSettings();
        var options = typeof(HostSettings).GetProperties().Where(property => property.CanWrite)
            .ToDictionary(property => OptionOf(property.Name));
        foreach (var property in options.Values)
        {
            if (Environment.GetEnvironmentVariable(VariableOf(property.Name)) is { Length: > 0 } text)
            {
                settings.Set(property, VariableOf(property.Name), text);
            }
        }

        var words = args.SelectMany(word => word.StartsWith("--", StringComparison.Ordinal) ? word.Split('=', 2) : [word]);
        foreach (var pair in words.Chunk(2))
        {
            var (option, text) = (pair[0], pair.ElementAtOrDefault(1));
            var property = options.GetValueOrDefault(option) ?? throw new InvalidInputException("",
                $"unknown option \"{option}\".{Spelling.Suggest(option, options.Keys)} The options are {string.Join(", ", options.Keys)}.");
            settings.Set(property, option, text ?? throw new InvalidInputException(option, "the value is missing."));
        }

        return settings;
    }

    /// <summary>The error for a setting that this host cannot do without.</summary>
    public static InvalidInputException Missing(string setting, string what) =>
        new(OptionOf(setting), $"this host needs {what}. Give the option, or set {VariableOf(setting)}.");

    /// <exception cref="InvalidInputException">Some values are out of range, or do not go together.</exception>
    public void Check()
    {
        (bool Wrong, string Setting, string Message)[] rules =
        [
            (Host != "localhost" && !IPAddress.TryParse(Host, out _), nameof(Host), $"\"{Host}\" is not an IP address."),
            (Port is < 0 or > IPEndPoint.MaxPort, nameof(Port), "a port is from 0 to 65535."),
            (GrpcPort is < 0 or > IPEndPoint.MaxPort, nameof(GrpcPort), "a port is from 0 to 65535."),
            (GrpcPort == Port && Port != 0, nameof(GrpcPort), "gRPC needs a port of its own."),
            (Data is not null && Mongo is not null, nameof(Data), "with MongoDB nothing is kept in a folder. Give --data or --mongo."),
            (Data is "", nameof(Data), "the path is empty."),
            (Concurrency < 1, nameof(Concurrency), "a worker solves at least 1 run at once."),
            (Threads is < 1 or > SolveOptions.MostThreads, nameof(Threads), $"give from 1 to {SolveOptions.MostThreads} threads."),
            (LeaseSeconds is not (>= 1 and <= 3600), nameof(LeaseSeconds), "a lease is from 1 to 3600 seconds."),
            .. OperationRules(),
        ];
        InvalidInputException.ThrowIfAny(
            [.. rules.Where(rule => rule.Wrong).Select(rule => new InputError(OptionOf(rule.Setting), rule.Message))]);
    }

    /// <summary>Names no value, since the URLs may hold passwords.</summary>
    public override string ToString() => nameof(HostSettings);

    private static string OptionOf(string setting) => $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(setting)}";

    private static string VariableOf(string setting) => $"WAVEPLAN_{JsonNamingPolicy.SnakeCaseUpper.ConvertName(setting)}";

    private void Set(PropertyInfo property, string source, string text)
    {
        try
        {
            var value = TypeDescriptor.GetConverter(property.PropertyType).ConvertFromInvariantString(text);
            property.SetValue(
                this, value is Uri url && !(url.IsAbsoluteUri && url.Scheme is "http" or "https") ? throw new FormatException() : value);
        }
        catch (Exception failure) when (failure is FormatException or ArgumentException)
        {
            var kind = property.PropertyType == typeof(Uri) ? "an http or https URL"
                : property.PropertyType == typeof(bool) ? "true or false" : "a valid number";
            throw new InvalidInputException(source, $"the value is not {kind}.");
        }
    }
}
