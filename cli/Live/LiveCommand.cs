using System.CommandLine;
using Google.Protobuf;
using Grpc.Core;
using Waveplan.Core;
using Waveplan.Formats;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary>A command that calls a server's live domains.</summary>
internal sealed class LiveCommand : Command
{
    private const string DefaultServer = "http://127.0.0.1:8080";

    private readonly Option<Uri?> server = Flags.Server($"The gateway's HTTP address. [default: {DefaultServer}]");
    private readonly Option<string?> key = RemoteServer.KeyOption();
    private readonly Option<bool> json = Flags.Json();

    /// <param name="name">Its word.</param>
    /// <param name="description">Its line of help.</param>
    /// <param name="symbols">Its own arguments and options.</param>
    /// <param name="run">Returns the exit status.</param>
    /// <param name="printsResult">Whether it has a result, and so takes <c>--json</c>.</param>
    public LiveCommand(
        string name, string description, IEnumerable<Symbol> symbols, Func<LiveCall, Task<int>> run, bool printsResult = true)
        : base(name, description)
    {
        List<Symbol> all = [.. symbols, .. printsResult ? [json] : (Option[])[], server, key];
        all.OfType<Argument>().ToList().ForEach(Add);
        all.OfType<Option>().ToList().ForEach(Add);
        SetAction((parsed, cancellation) => RunAsync(run, parsed, cancellation));
    }

    public static Argument<string> Domain() => new("DOMAIN") { Description = "The domain's id." };

    public static Option<Scheme> Scheme(string description) =>
        Flags.Parsed("--scheme", "shared|dedicated|none", description, "shared, dedicated or none", Named<Scheme>);

    /// <summary>The value that a word names, as <see cref="LiveText.Word"/> spells it.</summary>
    public static (bool Valid, T Value) Named<T>(string word) where T : struct, Enum =>
        Enum.GetValues<T>().Skip(1).Where(value => LiveText.Word(value) == word).Select(value => (true, value)).FirstOrDefault();

    private async Task<int> RunAsync(Func<LiveCall, Task<int>> run, ParseResult parsed, CancellationToken cancellation)
    {
        var address = RemoteServer.Of(parsed.GetValue(server) ?? new Uri(DefaultServer), parsed.GetValue(key));
        using var channel = ServerConnection.Open(address);
        try
        {
            var asJson = Options.Contains(json) && parsed.GetValue(json);
            return await run(new LiveCall(parsed, new(channel), new(channel), asJson, cancellation));
        }
        catch (RpcException failure)
        {
            cancellation.ThrowIfCancellationRequested();
            throw failure.StatusCode
                is StatusCode.InvalidArgument or StatusCode.NotFound or StatusCode.AlreadyExists or StatusCode.OutOfRange
                ? new InvalidInputException(Hosting.ApiErrors.Faults(failure))
                : new IOException(ServerConnection.Explain(address, failure));
        }
    }
}

/// <summary>One run of a <see cref="LiveCommand"/>.</summary>
internal sealed record LiveCall(
    ParseResult Parsed, DomainService.DomainServiceClient Domains, ConnectionService.ConnectionServiceClient Connections, bool Json,
    CancellationToken Cancellation)
{
    public CallOptions Options => new(cancellationToken: Cancellation);

    public string this[Argument<string> argument] => Parsed.GetRequiredValue(argument);

    /// <summary>Prints a result, as JSON or in words.</summary>
    public int Print<T>(T result, Action<T> inWords) where T : IMessage
    {
        if (Json)
        {
            using var standardOutput = Console.OpenStandardOutput();
            NativeJson.Write(result, standardOutput);
        }
        else
        {
            inWords(result);
        }

        return ExitStatus.Done;
    }
}
