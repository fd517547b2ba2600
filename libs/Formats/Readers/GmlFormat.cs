using System.Text.RegularExpressions;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>The Graph Modelling Language, as the Topology Zoo, NetworkX and yEd write it.</summary>
internal sealed partial class GmlFormat : IFormat
{
    public string Name => "GML";

    public bool Recognises(Source source) => source.IsPlainText && Mark().IsMatch(source.Head);

    public void Read(Source source, Draft draft)
    {
        var graph = new AttributedGraph(draft);
        foreach (var entry in new GmlRecords(source).Read())
        {
            if (entry.Is("node"))
            {
                var position = entry.Child("graphics")?.Attributes.Where(attribute => attribute.Name is "x" or "y") ?? [];
                graph.AddNode(entry["id"] ?? "", entry.Attributes.Concat(position), entry.Place);
            }
            else if (entry.Is("edge"))
            {
                graph.AddEdge(new Link { Id = entry["id"] ?? "", Source = entry["source"] ?? "", Target = entry["target"] ?? "" },
                    entry.Attributes, entry.Place);
            }
            else
            {
                graph.SetGraphAttribute(entry.Name, entry.Text, entry.Place);
            }
        }

        graph.Finish();
    }

    [GeneratedRegex(@"(^|\s)graph\s*\[", RegexOptions.IgnoreCase)]
    private static partial Regex Mark();
}
