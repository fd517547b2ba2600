namespace Waveplan.Core;

/// <summary>
/// The cheapest two routes with no common link, or no common inner node: Suurballe's algorithm, which takes two Dijkstra searches.
/// It keeps clear of a request's avoided nodes and links, and knows nothing of risk groups, reach or via. Each thread needs its own.
/// </summary>
internal sealed class DisjointFlow
{
    private readonly Multigraph graph;
    private readonly bool splitsNodes;

    /// <summary>The graph; or with split nodes, a directed link for each of its arcs and then one through each of its nodes.</summary>
    private readonly Multigraph network;
    private readonly ShortestPaths inNetwork;
    private readonly ShortestPaths inGraph;
    private readonly double[] residual;
    private readonly double[] carrying;
    private readonly int[] arcs;

    public DisjointFlow(Multigraph graph, bool nodeDisjoint)
    {
        this.graph = graph;
        splitsNodes = nodeDisjoint;
        network = !nodeDisjoint ? graph : new Multigraph(2 * graph.NodeCount,
        [
            .. Enumerable.Range(0, graph.ArcCount).Select(arc => (Exit(graph.Tail(arc)), Entry(graph.Head(arc)))),
            .. Enumerable.Range(0, graph.NodeCount).Select(node => (Entry(node), Exit(node))),
        ]);
        (inNetwork, inGraph) = (new ShortestPaths(network), new ShortestPaths(graph));
        (residual, carrying, arcs) = (new double[network.ArcCount], new double[graph.ArcCount], new int[network.NodeCount]);
    }

    /// <summary>The two routes, the cheaper first, or null if there are no two.</summary>
    public (int[] First, int[] Second)? Cheapest(RouteRequest request, ReadOnlySpan<double> weights)
    {
        Open(request, weights);
        Array.Fill(carrying, double.PositiveInfinity);
        return Augment(request, weights) && Augment(request, weights) ? (TakeRoute(request), TakeRoute(request)) : null;
    }

    private int Entry(int node) => splitsNodes ? 2 * node : node;

    private int Exit(int node) => splitsNodes ? (2 * node) + 1 : node;

    private void Open(RouteRequest request, ReadOnlySpan<double> weights)
    {
        for (var arc = 0; arc < residual.Length; arc++)
        {
            var own = splitsNodes ? Arc.Link(arc) : arc;
            residual[arc] = splitsNodes && arc != Arc.Forward(own) ? double.PositiveInfinity
                : own >= graph.ArcCount ? 0
                : request.IsFree || request.Allows(own, graph) ? weights[own] : double.PositiveInfinity;
        }
    }

    /// <summary>Sends one more unit, and leaves the residual weights reduced by the distances, so that none is negative.</summary>
    private bool Augment(RouteRequest request, ReadOnlySpan<double> weights)
    {
        var target = Entry(request.Target);
        if (!inNetwork.Search(Exit(request.Source), target, residual))
        {
            return false;
        }

        var farthest = inNetwork.Distance(target);
        for (var arc = 0; arc < residual.Length; arc++)
        {
            var climb = Math.Min(farthest, inNetwork.Distance(network.Head(arc)))
                - Math.Min(farthest, inNetwork.Distance(network.Tail(arc)));
            residual[arc] = Math.Max(0, residual[arc] - climb);
        }

        foreach (var arc in arcs.AsSpan(0, inNetwork.RouteTo(target, arcs)))
        {
            (residual[arc], residual[Arc.Reverse(arc)]) = (double.PositiveInfinity, 0);
            var own = splitsNodes ? Arc.Link(arc) ^ (arc & 1) : arc;
            if (own < graph.ArcCount)
            {
                var cancels = double.IsFinite(carrying[Arc.Reverse(own)]);
                (carrying[own], carrying[Arc.Reverse(own)]) = (cancels ? double.PositiveInfinity : weights[own], double.PositiveInfinity);
            }
        }

        return true;
    }

    private int[] TakeRoute(RouteRequest request)
    {
        inGraph.Search(request.Source, request.Target, carrying);
        var route = arcs[..inGraph.RouteTo(request.Target, arcs)];
        foreach (var arc in route)
        {
            carrying[arc] = double.PositiveInfinity;
        }

        return route;
    }
}
