using System.CommandLine;
using System.Diagnostics;
using System.Text.Json.Nodes;
using Google.Rpc;
using Waveplan.Core;
using Waveplan.Formats;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary><c>waveplan domain play</c>: sends a trace's arrivals and departures in their order, as fast as the server answers.</summary>
internal sealed class TracePlayer(LiveCall call, string domain, Scheme scheme)
{
    private const int BatchSize = 1_000;

    /// <summary>The trace's own ids may be anything, and may belong to connections that are already there.</summary>
    private readonly string prefix = $"play-{Guid.NewGuid().ToString()[..8]}-";
    private readonly Dictionary<Reason, int> blocked = [];
    private readonly HashSet<string> unserved = [];
    private int served;

    public static LiveCommand Command()
    {
        var (domain, scheme) = (LiveCommand.Domain(), LiveCommand.Scheme("The protection of every request. [default: the domain's]"));
        var trace = new Argument<string>("TRACE") { Description = "A CSV file with the columns id,arrival,holding,source,target." };
        var keep = Flags.Switch("--keep", "Stop at the last arrival, and leave up what is up then.");
        return new LiveCommand("play", "Play a trace of requests against a domain.", [domain, trace, scheme, keep], async call =>
        {
            var file = InputFiles.Load(call[trace]);
            var instance = await call.Domains.GetDomainInstanceAsync(new() { Domain = call[domain] }, call.Options);
            var player = new TracePlayer(call, call[domain], call.Parsed.GetValue(scheme));
            return await player.PlayAsync(TraceReader.Read(file, instance.Network, Terminal.Note), call.Parsed.GetValue(keep));
        });
    }

    private async Task<int> PlayAsync(IReadOnlyList<TraceRequest> trace, bool keep)
    {
        var clock = Stopwatch.StartNew();
        foreach (var batch in InOrder(trace, keep).Chunk(BatchSize))
        {
            // Ctrl-C only ends the arrivals, so that the connections that are up are still released.
            var answers = await call.Connections.BatchProvisionAsync(
                new() { Domain = domain, Requests = { batch } }, cancellationToken: CancellationToken.None);
            answers.Responses.ToList().ForEach(Count);
        }

        Print(clock.Elapsed.TotalSeconds);
        call.Cancellation.ThrowIfCancellationRequested();
        return ExitStatus.Done;
    }

    /// <summary>A departure goes before an arrival at the same time, as in the simulator.</summary>
    private IEnumerable<ProvisionRequest> InOrder(IReadOnlyList<TraceRequest> trace, bool keep)
    {
        var departures = new PriorityQueue<string, double>();
        foreach (var (i, request) in trace.Index().TakeWhile(_ => !call.Cancellation.IsCancellationRequested))
        {
            foreach (var release in Leaving(departures, request.Arrival))
            {
                yield return release;
            }

            var id = $"{prefix}{i + 1}";
            departures.Enqueue(id, request.Arrival + request.Holding);
            yield return new() { SetUp = new() { Id = id, Source = request.Source, Target = request.Target, Scheme = scheme } };
        }

        foreach (var release in keep ? [] : Leaving(departures, double.PositiveInfinity))
        {
            yield return release;
        }
    }

    private IEnumerable<ProvisionRequest> Leaving(PriorityQueue<string, double> departures, double now)
    {
        while (departures.TryPeek(out _, out var time) && time <= now)
        {
            if (departures.Dequeue() is var id && !unserved.Remove(id))
            {
                yield return new() { Release = id };
            }
        }
    }

    private void Count(ProvisionResponse answer)
    {
        served += answer.Connection is null ? 0 : 1;
        if (answer.Blocked is { } why)
        {
            blocked[why.Reason] = blocked.GetValueOrDefault(why.Reason) + 1;
            unserved.Add(answer.Id);
        }

        // A blocked request that departs within its own batch is released before its answer is known.
        if (answer.Error is { } error && !(error.Code == (int)Code.NotFound && unserved.Remove(answer.Id)))
        {
            throw Grpc.Core.RpcStatusExtensions.ToRpcException(error);
        }
    }

    private void Print(double seconds)
    {
        var refused = blocked.Values.Sum();
        var (requests, blocking) = (served + refused, refused / Math.Max(1.0, served + refused));
        if (call.Json)
        {
            Terminal.Json(
                new JsonObject { ["requests"] = requests, ["blocked"] = refused, ["blocking"] = blocking, ["seconds"] = seconds });
            return;
        }

        var reasons = blocked.Select(reason => $"; {reason.Value:N0} {LiveText.Word(reason.Key)}");
        Terminal.Result($"Played {requests.Of("request")} against {domain} in {seconds:0.00} s");
        Terminal.Result("Served", $"{served:N0}");
        Terminal.Result("Blocked", $"{refused:N0} ({100 * blocking:0.00}%{string.Concat(reasons)})");
    }
}
