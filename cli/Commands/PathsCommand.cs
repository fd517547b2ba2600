using System.CommandLine;
using System.Text.Json.Nodes;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary><c>waveplan paths</c>.</summary>
internal sealed class PathsCommand : Command
{
    private const int DefaultCount = 5;

    private readonly Argument<string> file = Flags.NetworkFile();
    private readonly Option<string> from = Flags.Required("--from", "NODE", "The node where the routes start.");
    private readonly Option<string> to = Flags.Required("--to", "NODE", "The node where they end.");
    private readonly Option<int?> count = Flags.Whole("-k", 1, 100_000, $"How many routes. [default: {DefaultCount}]");
    private readonly Option<Cost> cost = Flags.Cost("What makes a route short.");
    private readonly Option<bool> json = Flags.Json();
    private readonly InputOptions input = new();

    public PathsCommand() : base("paths", "List the k shortest routes between two nodes.")
    {
        Add(file);
        this.AddAll(from, to, count, cost, json, input.Tables, input.Encoding);
        SetAction((parsed, cancellation) => Task.FromResult(Run(parsed, cancellation)));
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetRequiredValue(file);
        var network = input.Read(parsed, path).Network;
        var graph = new FibreGraph(network);
        var unmeasured = network.Links.Where(link => !link.HasLengthKm).Select(link => link.Id).ToHashSet();
        InvalidInputException.ThrowIfAny([.. Faults(parsed, path, graph, unmeasured)]);

        var request = new RouteRequest(graph.NodeIndex[parsed.GetRequiredValue(from)], graph.NodeIndex[parsed.GetRequiredValue(to)]);
        List<(Route Route, double? Km)> routes = [];
        var shortest = new KShortestRoutes(graph, graph.ArcCosts(parsed.GetValue(cost) == Cost.Km));
        foreach (var arcs in shortest.Enumerate(request).Take(parsed.GetValue(count) ?? DefaultCount))
        {
            cancellation.ThrowIfCancellationRequested();
            var route = graph.ToMessage(arcs);
            routes.Add((route, route.Links.Any(unmeasured.Contains) ? null : Math.Round(graph.LengthKm(arcs), 9)));
        }

        if (parsed.GetValue(json))
        {
            Terminal.Json(new JsonObject { ["routes"] = new JsonArray([.. routes.Select(ToJson)]) });
        }
        else
        {
            Print(routes);
        }

        return ExitStatus.Done;
    }

    private IEnumerable<InputError> Faults(ParseResult parsed, string path, FibreGraph graph, HashSet<string> unmeasured)
    {
        foreach (var end in (Option<string>[])[from, to])
        {
            if (parsed.GetRequiredValue(end) is var node && !graph.NodeIndex.ContainsKey(node))
            {
                yield return new InputError(end.Name, $"no node \"{node}\" in {path}.{Spelling.Suggest(node, graph.NodeIndex.Keys)}");
            }
        }

        if (parsed.GetValue(from) == parsed.GetValue(to))
        {
            yield return new InputError(to.Name, $"it names the same node as {from.Name}.");
        }

        if (parsed.GetValue(cost) == Cost.Km && unmeasured.Count > 0)
        {
            yield return new InputError(
                cost.Name, $"link \"{unmeasured.First()}\" in {path} has no length. Give every link a length, or count hops.");
        }
    }

    private static JsonObject ToJson((Route Route, double? Km) entry)
    {
        var route = new JsonObject { ["nodes"] = new JsonArray([.. entry.Route.Nodes]), ["links"] = new JsonArray([.. entry.Route.Links]) };
        if (entry.Km is { } km)
        {
            route["lengthKm"] = km;
        }

        return route;
    }

    private static void Print(List<(Route Route, double? Km)> routes)
    {
        if (routes.Count == 0)
        {
            Terminal.Result("No route joins the two nodes.");
        }

        foreach (var (index, (route, km)) in routes.Index())
        {
            var length = $"{route.Links.Count.Of("hop")}{(km is null ? "" : $", {km:#,0.#} km")}";
            Terminal.Result($"{index + 1,3}. {length,-20} {string.Join(" - ", route.Nodes)}  [{string.Join(", ", route.Links)}]");
        }
    }
}
