using Waveplan.V1;

namespace Waveplan.Core;

/// <summary>The single failures of a network, numbered: first each link, then each risk group, then each node if nodes can fail.</summary>
internal sealed class FailureModel
{
    private readonly FibreGraph graph;
    private readonly int firstNode;
    private readonly int[][] ofLink;
    private readonly int[][] linksDown;

    public FailureModel(FibreGraph graph, bool nodeFailures)
    {
        this.graph = graph;
        HasNodeFailures = nodeFailures;
        firstNode = graph.LinkCount + graph.RiskGroupCount;
        linksDown =
        [
            .. Enumerable.Range(0, graph.LinkCount).Select(link => new[] { link }),
            .. Enumerable.Range(0, graph.RiskGroupCount).Select(group => graph.LinksOfRiskGroup(group).ToArray()),
            .. Enumerable.Range(0, nodeFailures ? graph.NodeCount : 0)
                .Select(node => Array.ConvertAll(graph.ArcsFrom(node).ToArray(), Arc.Link)),
        ];
        var byLink = Enumerable.Range(0, firstNode)
            .SelectMany(failure => linksDown[failure], (failure, link) => (failure, link))
            .ToLookup(pair => pair.link, pair => pair.failure);
        ofLink = [.. Enumerable.Range(0, graph.LinkCount).Select(link => byLink[link].ToArray())];
    }

    public int Count => linksDown.Length;

    public bool HasNodeFailures { get; }

    /// <summary>The link's own failure, which has the link's number, and those of its risk groups.</summary>
    public ReadOnlySpan<int> OfLink(int link) => ofLink[link];

    /// <summary>The node's failure. Only where <see cref="HasNodeFailures"/>.</summary>
    public int OfNode(int node) => firstNode + node;

    /// <summary>The node that fails, or −1 for a link or risk group.</summary>
    public int FailedNode(int failure) => failure >= firstNode ? failure - firstNode : -1;

    /// <summary>The links that carry nothing during the failure; for a node, all that touch it.</summary>
    public ReadOnlySpan<int> LinksDown(int failure) => linksDown[failure];

    /// <summary>Writes the failures that cut the route while both its ends stay up, each once, and returns how many.</summary>
    /// <param name="route">A route with no loop.</param>
    /// <param name="failures">Room for <see cref="Count"/> failures.</param>
    public int Cutting(ReadOnlySpan<int> route, Span<int> failures)
    {
        var count = 0;
        for (var hop = 0; hop < route.Length; hop++)
        {
            foreach (var failure in ofLink[Arc.Link(route[hop])])
            {
                if (failure < graph.LinkCount || !failures[..count].Contains(failure))
                {
                    failures[count++] = failure;
                }
            }

            if (HasNodeFailures && hop > 0)
            {
                failures[count++] = OfNode(graph.Tail(route[hop]));
            }
        }

        return count;
    }

    /// <summary>Adds an amount to both arcs of every link that these failures take down. An infinite one bars them.</summary>
    public void Surcharge(ReadOnlySpan<int> failures, double amount, Span<double> arcWeights)
    {
        foreach (var failure in failures)
        {
            foreach (var link in linksDown[failure])
            {
                arcWeights[Arc.Forward(link)] += amount;
                arcWeights[Arc.Forward(link) + 1] += amount;
            }
        }
    }

    public Failure ToMessage(int failure) =>
        failure < graph.LinkCount ? new Failure { Link = graph.LinkId(failure) }
        : failure < firstNode ? new Failure { RiskGroup = graph.RiskGroupId(failure - graph.LinkCount) }
        : new Failure { Node = graph.NodeId(failure - firstNode) };

    /// <summary>The failure in words, such as <c>link L9</c>.</summary>
    public string Describe(int failure) => ToMessage(failure).Describe();
}
