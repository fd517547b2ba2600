using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>GraphML, as the Topology Zoo, NetworkX, yEd and <see cref="GraphMlWriter"/> write it.</summary>
internal sealed class GraphMlFormat : IFormat
{
    public string Name => "GraphML";

    public bool Recognises(Source source) => source.XmlRoot == "graphml";

    public void Read(Source source, Draft draft)
    {
        var graph = new AttributedGraph(draft);
        var keys = new Keys();
        var isDirected = false;
        foreach (var element in XmlRecords.Read(source, element => element.Name is "key" or "node" or "edge" or "hyperedge" or "data"))
        {
            switch (element.Name)
            {
                case "key":
                    keys.Add(element);
                    break;
                case "graph":
                    isDirected = element["edgedefault"] == "directed";
                    break;
                case "data":
                    graph.SetGraphAttribute(keys.NameOf(element), element.Text, element.Place);
                    break;
                case "node" or "edge" or "hyperedge":
                    ReadRecord(element, isDirected, keys, graph, draft);
                    break;
            }
        }

        graph.Finish();
    }

    private static void ReadRecord(Element record, bool isDirected, Keys keys, AttributedGraph graph, Draft draft)
    {
        if (record.Child("graph") is { } inner)
        {
            draft.Note("nodes that hold a graph were replaced by its content", record["id"]);
            foreach (var part in inner.Children)
            {
                ReadRecord(part, isDirected, keys, graph, draft);
            }
        }
        else if (record.Name == "node")
        {
            graph.AddNode(record["id"] ?? "", keys.AttributesOf(record), record.Place);
        }
        else if (record.Name == "edge")
        {
            var attributes = keys.AttributesOf(record);
            var id = attributes.Find(attribute => attribute.Name == "id").Value ?? record["id"] ?? "";
            var link = new Link { Id = id, Source = record["source"] ?? "", Target = record["target"] ?? "" };
            graph.AddEdge(link, attributes, record.Place, record["directed"] is { } own ? AttributedGraph.IsTrue(own) : isDirected);
        }
        else if (record.Name == "hyperedge")
        {
            draft.Note("hyperedges are no fibres, and were dropped", $"line {record.Place.Position}");
        }
    }

    /// <summary>The declared attributes: their names and defaults.</summary>
    private sealed class Keys
    {
        private const int MostKeys = 1_000;

        private readonly Dictionary<string, string> names = [];
        private readonly List<(string For, string Name, string Value)> defaults = [];
        private int count;

        public void Add(Element key)
        {
            if (++count > MostKeys)
            {
                throw FileLimits.TooMany(key.Place.ToString(), "keys", MostKeys);
            }

            var name = names[key["id"] ?? ""] = key["attr.name"] ?? key["yfiles.type"] ?? key["id"] ?? "";
            if (key.Child("default") is { Text.Length: > 0 } value)
            {
                defaults.Add((key["for"] ?? "all", name, value.Text));
            }
        }

        public string NameOf(Element data) => names.GetValueOrDefault(data["key"] ?? "", data["key"] ?? "");

        public List<(string Name, string Value)> AttributesOf(Element record)
        {
            List<(string Name, string Value)> attributes = [];
            foreach (var data in record.Children.Where(child => child.Name == "data"))
            {
                attributes.AddRange(data.Children.Count == 0 ? [(NameOf(data), data.Text)] : Drawing(data));
            }

            if (defaults.Count > 0)
            {
                var given = attributes.Select(attribute => attribute.Name).ToHashSet();
                attributes.AddRange(defaults.Where(key => (key.For == "all" || key.For == record.Name) && !given.Contains(key.Name))
                    .Select(key => (key.Name, key.Value)));
            }

            return attributes;
        }

        /// <summary>yEd keeps a node's label and position among its graphics, with y growing downwards.</summary>
        private static IEnumerable<(string Name, string Value)> Drawing(Element data) => data.All().SelectMany(part => part.Name switch
        {
            "NodeLabel" => [("name", part.Text)],
            "Geometry" when part["y"] is [var sign, ..] y => [("x", part["x"] ?? ""), ("y", sign == '-' ? y[1..] : $"-{y}")],
            _ => Array.Empty<(string, string)>(),
        });
    }
}
