using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>The links, risk groups and nodes that are down. A node can go down even where backups do not guard against it.</summary>
internal sealed class Outages(FibreGraph graph)
{
    private readonly FailureModel elements = new(graph, nodeFailures: true);
    private readonly SortedSet<int> down = [];
    private readonly int[] causes = new int[graph.LinkCount];

    /// <summary>Rises with each change, so that cached routes can be dropped.</summary>
    public int Epoch { get; private set; }

    public IEnumerable<Failure> All => down.Select(elements.ToMessage);

    /// <summary>The element's number.</summary>
    /// <exception cref="InvalidInputException">The network has no such element.</exception>
    public int Find(Failure failure) => failure.ElementCase switch
    {
        Failure.ElementOneofCase.Link => Find("link", failure.Link, graph.LinkCount, graph.LinkId),
        Failure.ElementOneofCase.RiskGroup =>
            graph.LinkCount + Find("risk group", failure.RiskGroup, graph.RiskGroupCount, graph.RiskGroupId),
        Failure.ElementOneofCase.Node => elements.OfNode(Find("node", failure.Node, graph.NodeCount, graph.NodeId)),
        _ => throw new InvalidInputException("failure", "name a link, a risk group or a node."),
    };

    /// <summary>Returns whether the element was down before.</summary>
    public bool Set(int element, bool isDown)
    {
        if (!(isDown ? down.Add(element) : down.Remove(element)))
        {
            return isDown;
        }

        foreach (var link in elements.LinksDown(element))
        {
            causes[link] += isDown ? 1 : -1;
        }

        Epoch++;
        return !isDown;
    }

    public bool Cuts(int arc) => causes[Arc.Link(arc)] > 0;

    public bool Cuts(LitRoute route) => Array.Exists(route.Arcs, Cuts);

    /// <summary>The weight of each link on both its arcs, and infinity where it is down.</summary>
    public double[] Weights(Func<int, double> ofLink) =>
        [.. Enumerable.Range(0, graph.ArcCount).Select(arc => Cuts(arc) ? double.PositiveInfinity : ofLink(Arc.Link(arc)))];

    private static int Find(string kind, string id, int count, Func<int, string> idOf)
    {
        var ids = Enumerable.Range(0, count).Select(idOf).ToList();
        return ids.IndexOf(id) is >= 0 and var index ? index
            : throw new InvalidInputException("failure", $"no {kind} \"{id}\" in the network.{Spelling.Suggest(id, ids)}");
    }
}
