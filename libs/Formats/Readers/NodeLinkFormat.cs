using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>Node-link JSON, as NetworkX, D3 and TopoHub write it.</summary>
internal sealed class NodeLinkFormat : IFormat
{
    private static readonly string[] KnownKeys =
        ["nodes", "links", "edges", "graph", "demands", "directed", "multigraph", "name", "wavelengths"];

    public string Name => "node-link JSON";

    public bool Recognises(Source source) =>
        source.Json is { } json && !json.Has("network") && (json.Has("nodes") || json.Has("links") || json.Has("edges"));

    public void Read(Source source, Draft draft)
    {
        var root = source.JsonRoot;
        var edges = root["links"].Items.Any() ? root["links"] : root["edges"].Or(root["links"]);
        if (!edges.IsList || !root["nodes"].IsList)
        {
            throw new InvalidInputException(
                source.Name, "node-link JSON needs a list under \"nodes\", and one under \"links\" or \"edges\".");
        }

        var graph = new AttributedGraph(draft);
        ReadGraphAttributes(root, graph, draft);
        var endsAreNames = edges.Items.Take(1).Any(edge => !int.TryParse(End(edge, Column.Source, graph), out _));
        foreach (var (index, node) in root["nodes"].Items.Index())
        {
            // Older files give nodes no id, and links name them by their position.
            var key = !node.IsObject || node["id"].Exists ? node.Unwrap("id").Text
                : endsAreNames ? node["name"].Or(node["label"]).Text
                : $"{index}";
            graph.AddNode(key, Attributes(node), node.Place);
        }

        foreach (var edge in edges.Items)
        {
            var link =
                new Link { Id = edge["id"].Text, Source = End(edge, Column.Source, graph), Target = End(edge, Column.Target, graph) };
            graph.AddEdge(link, Attributes(edge), edge.Place);
        }

        ReadDemands(root["demands"].Or(root["graph"]["demands"]), graph, draft);
        graph.Finish();
    }

    private static void ReadGraphAttributes(JsonPart root, AttributedGraph graph, Draft draft)
    {
        foreach (var (key, value) in root.Entries.Concat(root["graph"].Entries)
            .Where(entry => entry.Value is { IsList: false, IsObject: false, Exists: true }))
        {
            graph.SetGraphAttribute(key, value.Text, value.Place);
        }

        var hasBoth = root["links"].Items.Any() && root["edges"].Items.Any();
        foreach (var (key, _) in root.Entries.Where(entry =>
            !KnownKeys.Contains(entry.Key, StringComparer.OrdinalIgnoreCase) || (hasBoth && entry.Key == "edges")))
        {
            draft.Note("keys were not read", key);
        }
    }

    /// <summary>TopoHub's volumes by source and target, or a list of records.</summary>
    private static void ReadDemands(JsonPart demands, AttributedGraph graph, Draft draft)
    {
        foreach (var (source, targets) in demands.Entries)
        {
            foreach (var (target, volume) in targets.Entries)
            {
                draft.Add(new Demand { Source = source, Target = target }, volume.Place, volume.Number(draft, "the volume"));
            }
        }

        foreach (var record in demands.IsList ? demands.Items : [])
        {
            var (source, target) = (End(record, Column.Source, graph), End(record, Column.Target, graph));
            var demand = new Demand { Id = record["id"].Text, Source = source, Target = target };
            double? volume = null;
            foreach (var (key, value) in record.Entries)
            {
                switch (graph.Meaning(key).Column)
                {
                    case Column.Id or Column.Source or Column.Target: break;
                    case Column.Volume or Column.Demand: volume = value.Number(draft, "the volume"); break;
                    case Column.Count when int.TryParse(value.Text, out var count): demand.Count = count; break;
                    default: draft.NoteOnTraffic("demand attributes were not read", key); break;
                }
            }

            draft.Add(demand, record.Place, demand.HasCount ? null : volume);
        }
    }

    /// <summary>D3 puts the whole node in place of its id once it has drawn the graph.</summary>
    private static string End(JsonPart edge, Column side, AttributedGraph graph)
    {
        var end = edge[side == Column.Source ? "source" : "target"];
        if (!end.Exists)
        {
            end = edge.Entries.Where(entry => graph.Meaning(entry.Key).Column == side).Select(entry => entry.Value).FirstOrDefault(end);
        }

        return end.Unwrap("id").Text;
    }

    private static IEnumerable<(string Name, string Value)> Attributes(JsonPart record) => record.Entries.SelectMany(entry =>
        entry is ("pos", { IsList: true } position) && position.Items.Take(3).ToList() is [var east, var north]
            ? [("longitude", east.Text), ("latitude", north.Text)]
        : new[] { (entry.Key, entry.Value.IsList ? string.Join(';', entry.Value.Items.Select(item => item.Text)) : entry.Value.Text) });
}
