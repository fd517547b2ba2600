namespace Waveplan.Core;

/// <summary>Arc weights on demand. Implement it in a struct, so that the search is compiled for it.</summary>
internal interface IArcWeights
{
    double Of(int arc);
}

/// <summary>
/// Dijkstra's algorithm, or A* when given estimates. Weights are given for each arc and are not negative; an infinite one bars its arc.
/// Keeps its buffers between calls and allocates nothing, so each thread needs its own.
/// </summary>
internal sealed class ShortestPaths(Multigraph graph)
{
    private readonly double[] distance = new double[graph.NodeCount];
    private readonly int[] entry = new int[graph.NodeCount];
    private readonly long[] mark = new long[graph.NodeCount];
    private readonly NodeHeap heap = new(graph.ArcCount + 1);

    /// <summary>A node is reached in this search if its mark is this, and settled if it is one more.</summary>
    private long reached;

    /// <summary>Searches until the target is settled, or everywhere if it is −1. Returns whether the target was reached.</summary>
    /// <param name="source">Where routes start.</param>
    /// <param name="target">Where the search may end.</param>
    /// <param name="weights">For each arc.</param>
    /// <param name="estimates">For each node, a consistent lower bound on the rest of the way; or empty.</param>
    /// <param name="barredNodes">Nodes that no route enters.</param>
    public bool Search(
        int source, int target, ReadOnlySpan<double> weights, ReadOnlySpan<double> estimates = default,
        ReadOnlySpan<int> barredNodes = default) =>
        Search(source, target, new Table(weights), estimates, barredNodes);

    /// <summary>The same search with weights that are computed only for the arcs that it looks at.</summary>
    public bool Search<TWeights>(
        int source, int target, TWeights weights, ReadOnlySpan<double> estimates, ReadOnlySpan<int> barredNodes = default)
        where TWeights : IArcWeights, allows ref struct
    {
        var settled = (reached += 2) + 1;
        foreach (var node in barredNodes)
        {
            (mark[node], distance[node]) = (settled, double.PositiveInfinity);
        }

        (mark[source], distance[source], entry[source]) = (reached, 0, -1);
        heap.Clear();
        heap.Push(source, 0);
        while (heap.TryPop(out var node, out _))
        {
            if (node == target)
            {
                return true;
            }

            if (mark[node] == settled)
            {
                continue;
            }

            mark[node] = settled;
            foreach (var arc in graph.ArcsFrom(node))
            {
                var head = graph.Head(arc);
                if (mark[head] != settled && distance[node] + weights.Of(arc) is var through && through < Distance(head))
                {
                    (mark[head], distance[head], entry[head]) = (reached, through, arc);
                    heap.Push(head, estimates.IsEmpty ? through : through + estimates[head]);
                }
            }
        }

        return false;
    }

    /// <summary>The distance from the source of the last search; infinite if it did not get there.</summary>
    public double Distance(int node) => mark[node] >= reached ? distance[node] : double.PositiveInfinity;

    /// <summary>Writes the last search's route to a reached node, and returns its number of arcs.</summary>
    public int RouteTo(int node, Span<int> route)
    {
        var hops = 0;
        for (; entry[node] >= 0; node = graph.Tail(entry[node]))
        {
            route[hops++] = entry[node];
        }

        route[..hops].Reverse();
        return hops;
    }

    /// <summary>The distance from one node to each. Where both arcs of a link weigh the same, it is also the distance back.</summary>
    public double[] DistancesFrom(int source, ReadOnlySpan<double> weights)
    {
        Search(source, -1, weights);
        var all = new double[graph.NodeCount];
        for (var node = 0; node < all.Length; node++)
        {
            all[node] = Distance(node);
        }

        return all;
    }

    private readonly ref struct Table(ReadOnlySpan<double> weights) : IArcWeights
    {
        private readonly ReadOnlySpan<double> weights = weights;

        public double Of(int arc) => weights[arc];
    }
}
