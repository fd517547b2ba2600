using System.CommandLine;
using Waveplan.Core;
using Waveplan.Formats;
using Waveplan.Provisioning;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary>The options that say which requests arrive, and how many of them count.</summary>
internal sealed class TrafficOptions
{
    private const long DefaultRequests = 100_000;
    private const double MostRequests = 1e15;

    private readonly Option<double[]?> loads = Flags.Parsed<double[]?>(
        "--load", "E[,E...]", "The offered load of the whole network, in Erlangs.", "numbers from 0.000001 to 1000000000, with commas",
        text => Array.ConvertAll(text.Split(','), Flags.Number) is var loads && loads.All(load => load is >= 1e-6 and <= 1e9)
            ? (true, loads)
            : (false, null));

    private readonly Option<Ends> ends = Flags.Choice(
        "--traffic", "Draw the ends evenly from all nodes, or from the demands by their counts, as --demands implies.",
        ("uniform", Ends.Uniform), ("demands", Ends.Demands));

    private readonly Option<string?> trace =
        Flags.Text("--trace", "FILE", "Replay a CSV file with the columns id,arrival,holding,source,target.");

    private readonly Option<long?> requests =
        Count("--requests", 1, $"Requests for each point, with the warm-up. [default: {DefaultRequests}, or a whole trace]");
    private readonly Option<long?> warmUp =
        Count("--warm-up", 0, "The first requests, which are not counted. [default: 10 times the load; 0 for a trace]");

    private enum Ends
    {
        Unsaid,
        Uniform,
        Demands,
    }

    public IReadOnlyList<Option> All => [loads, ends, trace, requests, warmUp];

    public IEnumerable<string> Files(ParseResult parsed) => parsed.GetValue(trace) is { } path ? [path] : [];

    /// <summary>The traffic at each load, and the number of requests that each run takes from it.</summary>
    public (List<(OfferedTraffic Traffic, long WarmUp)> Offers, long Requests) Read(
        ParseResult parsed, Instance instance, InputOptions input, int seed)
    {
        var wanted = parsed.GetValue(requests);
        if (parsed.GetValue(trace) is { } path)
        {
            var arrivals = Replay(parsed, path, instance, input);
            arrivals = arrivals[..(int)Math.Min(arrivals.Count, wanted ?? long.MaxValue)];
            return ([(OfferedTraffic.Replay(arrivals), GivenWarmUp(parsed, arrivals.Count) ?? 0)], arrivals.Count);
        }

        var count = wanted ?? DefaultRequests;
        var erlangs = parsed.GetValue(loads) is [_, ..] given ? given
            : throw new InvalidInputException(
                loads.Name, "give the load in Erlangs, such as --load 20, or replay requests with --trace FILE.");
        if (GivenWarmUp(parsed, count) is null && Simulation.RequestsToFill(erlangs.Max()) is var toFill && toFill > count / 2)
        {
            Terminal.Note($"{erlangs.Max()} Erlangs take about {toFill:N0} requests to fill the network, "
                + "so blocking may read too low. Raise --requests.");
        }

        Func<Instance, double, int, OfferedTraffic> draw =
            FollowsDemands(parsed, instance, input) ? OfferedTraffic.ByDemands : OfferedTraffic.Uniform;
        var offers = erlangs.Distinct()
            .Select(load => (draw(instance, load, seed), parsed.GetValue(warmUp) ?? Simulation.DefaultWarmUp(load, count)));
        return ([.. offers], count);
    }

    private static Option<long?> Count(string name, int least, string description) => Flags.Parsed<long?>(
        name, "N", description, $"a whole number from {least} to 1e15",
        text => Flags.Number(text) is var count && count >= least && count <= MostRequests && double.IsInteger(count)
            ? (true, (long)count)
            : (false, null));

    private bool FollowsDemands(ParseResult parsed, Instance instance, InputOptions input)
    {
        if ((parsed.GetValue(ends), parsed.GetValue(input.Demands)) is (Ends.Demands, _) or (Ends.Unsaid, not null))
        {
            return true;
        }

        parsed.RefuseAny("it means nothing to uniform traffic, only to --traffic demands.", input.Demands, input.Rate);
        if (instance.Demands.Count > 0 && parsed.GetValue(ends) == Ends.Unsaid)
        {
            Terminal.Note("the traffic is uniform. To draw it from the file's demands, add --traffic demands.");
        }

        return false;
    }

    private List<Arrival> Replay(ParseResult parsed, string path, Instance instance, InputOptions input)
    {
        parsed.RefuseAny("it cannot go with --trace, which gives every request.", loads, ends, input.Demands, input.Rate);
        var nodes = new FibreGraph(instance.Network).NodeIndex;
        return
        [
            .. TraceReader.Read(InputFiles.Load(path), instance.Network, Terminal.Note, parsed.GetValue(input.Encoding))
                .Select(row => new Arrival(row.Id, row.Arrival, row.Holding, new RouteRequest(nodes[row.Source], nodes[row.Target]))),
        ];
    }

    private long? GivenWarmUp(ParseResult parsed, long count) => parsed.GetValue(warmUp) >= count
        ? throw new InvalidInputException(warmUp.Name, $"it leaves none of the {count:N0} requests to count.")
        : parsed.GetValue(warmUp);
}
