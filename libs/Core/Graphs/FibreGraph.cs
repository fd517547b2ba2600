using Waveplan.V1;

namespace Waveplan.Core;

/// <summary>The indexed form of a valid <see cref="Network"/>. Nodes, links and risk groups keep the order of the message.</summary>
internal sealed class FibreGraph : Multigraph
{
    private readonly Network network;
    private readonly Dictionary<string, int> nodeIndex;
    private readonly Dictionary<string, int> linkIndex;
    private readonly double[] lengths;
    private readonly int[][] groups;

    public FibreGraph(Network network) : this(network, IndexOf(network.Nodes.Select(node => node.Id)))
    {
    }

    private FibreGraph(Network network, Dictionary<string, int> nodeIndex)
        : base(nodeIndex.Count, [.. network.Links.Select(link => (nodeIndex[link.Source], nodeIndex[link.Target]))])
    {
        this.network = network;
        this.nodeIndex = nodeIndex;
        linkIndex = IndexOf(network.Links.Select(link => link.Id));
        lengths = [.. network.Links.Select(link => link.LengthKm)];
        groups = [.. network.RiskGroups.Select(group => group.Links.Select(id => linkIndex[id]).Distinct().ToArray())];
    }

    public IReadOnlyDictionary<string, int> NodeIndex => nodeIndex;

    public IReadOnlyDictionary<string, int> LinkIndex => linkIndex;

    public int RiskGroupCount => groups.Length;

    public string NodeId(int node) => network.Nodes[node].Id;

    public string LinkId(int link) => network.Links[link].Id;

    public string RiskGroupId(int group) => network.RiskGroups[group].Id;

    public ReadOnlySpan<int> LinksOfRiskGroup(int group) => groups[group];

    /// <summary>The link's length, or 0 if it has none.</summary>
    public double LengthKm(int link) => lengths[link];

    public double LengthKm(ReadOnlySpan<int> route)
    {
        var km = 0.0;
        foreach (var arc in route)
        {
            km += lengths[Arc.Link(arc)];
        }

        return km;
    }

    /// <summary>The link's own number of wavelengths, or else the network's.</summary>
    public int Wavelengths(int link) => network.WavelengthsOn(network.Links[link]);

    public bool HasOwnWavelengths(int link) => network.Links[link].HasWavelengths;

    /// <summary>The link's reserved wavelengths as indices, which count from 0 everywhere but in messages.</summary>
    public IEnumerable<int> Reserved(int link) => network.Links[link].Reserved.Distinct().Select(wavelength => wavelength - 1);

    /// <summary>What each arc costs: 1, or its link's length.</summary>
    public double[] ArcCosts(bool km) => [.. Enumerable.Range(0, ArcCount).Select(arc => km ? lengths[Arc.Link(arc)] : 1)];

    /// <summary>The message for a route of one or more arcs, with a wavelength index for each arc or with none.</summary>
    public Route ToMessage(ReadOnlySpan<int> route, ReadOnlySpan<int> wavelengths = default)
    {
        var message = new Route { Nodes = { NodeId(Tail(route[0])) } };
        foreach (var arc in route)
        {
            message.Nodes.Add(NodeId(Head(arc)));
            message.Links.Add(LinkId(Arc.Link(arc)));
        }

        foreach (var wavelength in wavelengths)
        {
            message.Wavelengths.Add(wavelength + 1);
        }

        return message;
    }

    /// <summary>The arcs of a valid route message.</summary>
    public int[] ToArcs(Route route) =>
    [
        .. route.Links.Select((id, hop) =>
            Arc.Forward(linkIndex[id]) + (network.Links[linkIndex[id]].Source == route.Nodes[hop] ? 0 : 1)),
    ];

    private static Dictionary<string, int> IndexOf(IEnumerable<string> ids) =>
        ids.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
}
