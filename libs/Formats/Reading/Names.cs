using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>
/// Finds the node or link that a name means: its id, another name that its format gave it, or its id in another letter case.
/// </summary>
internal sealed class Names(Draft draft)
{
    public const string RespeltNote = "names that differ only in letter case, spacing or the like were taken as one";

    private readonly Dictionary<string, string> nodeAliases = [];
    private readonly Dictionary<string, Link> linkAliases = [];
    private readonly Dictionary<Link, Link?> replaced = new(ReferenceEqualityComparer.Instance);
    private Spellings? nodes;
    private Spellings? aliases;
    private Spellings? links;
    private int nodeCount;

    public void AliasNode(string alias, string id)
    {
        nodeAliases.TryAdd(alias, id);
        aliases = null;
    }

    public void AliasLink(string alias, Link link) => linkAliases.TryAdd(alias, link);

    /// <summary>Records that a link was folded into another, or with null that it was dropped.</summary>
    public void Replace(Link link, Link? by)
    {
        replaced[link] = by;
        if (link.Id.Length > 0)
        {
            AliasLink(link.Id, link);
        }
    }

    /// <summary>The link that stands for this one in the network; null if it was dropped.</summary>
    public Link? Survivor(Link link) => replaced.TryGetValue(link, out var by) ? by is null ? null : Survivor(by) : link;

    /// <summary>The id of the node with this name, or null. Ask only when a file's nodes have all been read.</summary>
    public string? FindNode(string name)
    {
        if (nodes is null || nodeCount != draft.Network.Nodes.Count)
        {
            (nodes, nodeCount) = (new Spellings(draft.Network.Nodes.Select(node => node.Id)), draft.Network.Nodes.Count);
        }

        return nodes.Has(name) ? name : nodeAliases.GetValueOrDefault(name) ?? Respell(nodes, name)
            ?? (Respell(aliases ??= new Spellings(nodeAliases.Keys), name) is { } alias ? nodeAliases[alias] : null);
    }

    /// <summary>The id of the link with this name, or null. Ask only when all links have their ids.</summary>
    public string? FindLink(string name)
    {
        links ??= new Spellings(draft.Network.Links.Select(link => link.Id));
        return links.Has(name) ? name : linkAliases.TryGetValue(name, out var link) ? Survivor(link)?.Id : Respell(links, name);
    }

    /// <summary>The node's id, or else the name itself, for the validator to report.</summary>
    public string Node(string name) => FindNode(name) ?? name;

    /// <summary>Puts ids in place of a list's names of links, each once, and takes out links that were dropped.</summary>
    public void ResolveLinks(IList<string> names)
    {
        var ids = names.Select(name => FindLink(name) ?? (linkAliases.ContainsKey(name) ? null : name))
            .OfType<string>().Distinct().ToList();
        names.Clear();
        ids.ForEach(names.Add);
    }

    private string? Respell(Spellings known, string name)
    {
        var id = known.Like(name);
        if (id is not null)
        {
            draft.Note(RespeltNote, $"{name} as {id}");
        }

        return id;
    }

    private sealed class Spellings(IEnumerable<string> ids)
    {
        private readonly HashSet<string> exact = [.. ids];
        private ILookup<string, string>? loose;

        public bool Has(string name) => exact.Contains(name);

        public string? Like(string name) =>
            (loose ??= exact.ToLookup(LooseName.Of))[LooseName.Of(name)].Take(2).ToList() is [var only] ? only : null;
    }
}
