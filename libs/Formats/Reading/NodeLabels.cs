using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>For formats whose nodes have a key that links refer to, and a label that people know but that may repeat.</summary>
internal sealed class NodeLabels(Draft draft)
{
    private readonly OrderedDictionary<string, (Node Node, string Label)> nodes = [];

    public int Count => nodes.Count;

    public bool Has(string key) => nodes.ContainsKey(key);

    /// <summary>Adds a node, which gets its id in <see cref="Settle"/>.</summary>
    public Node Add(string key, string? label, Place place)
    {
        var node = new Node();
        if (key.Length == 0)
        {
            draft.Fail(place, "a node has no id.");
        }
        else if (!nodes.TryAdd(key, (node, string.IsNullOrWhiteSpace(label) ? key : label.Trim())))
        {
            draft.Fail(place, $"the node id {Findings.Quote(key)} is used twice. Give each node its own.");
        }
        else
        {
            draft.Add(node, place);
        }

        return node;
    }

    /// <summary>
    /// Makes each unique label its node's id, and a repeated one <c>label#key</c>. Then puts ids for the keys in all links and demands.
    /// </summary>
    public void Settle()
    {
        var uses = nodes.Values.CountBy(entry => entry.Label).ToDictionary();
        foreach (var (key, (node, label)) in nodes)
        {
            node.Id = label;
            if (uses[label] > 1)
            {
                do
                {
                    node.Id += $"#{key}";
                }
                while (!uses.TryAdd(node.Id, 1));

                draft.Note("nodes that share a label were renamed", node.Id);
            }

            draft.Names.AliasNode(key, node.Id);
        }

        draft.Network.Links.Keep(link =>
            Resolve(link.Source, link, id => link.Source = id) & Resolve(link.Target, link, id => link.Target = id));
        draft.Instance.Demands.Keep(demand =>
            Resolve(demand.Source, demand, id => demand.Source = id) & Resolve(demand.Target, demand, id => demand.Target = id));
    }

    private bool Resolve(string key, object record, Action<string> set)
    {
        if (nodes.TryGetValue(key, out var entry))
        {
            set(entry.Node.Id);
            return true;
        }

        var kind = record is Link ? "link" : "demand";
        draft.Fail(draft.Places[record], key.Length == 0
            ? $"a {kind} lacks one of its ends." : $"a {kind} ends at {Findings.Quote(key)}, but no node has that id.");
        if (record is Link link)
        {
            draft.Names.Replace(link, null);
        }

        return false;
    }
}
