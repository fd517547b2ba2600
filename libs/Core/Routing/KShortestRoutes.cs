namespace Waveplan.Core;

/// <summary>
/// Loop-free routes in rising order of cost: Yen's algorithm with Lawler's partition, where each detour is an A* search guided by the
/// distances to the target. Routes over parallel links are distinct. Each thread needs its own.
/// </summary>
/// <param name="graph">The network.</param>
/// <param name="arcCosts">The same for both arcs of a link.</param>
internal sealed class KShortestRoutes(FibreGraph graph, double[] arcCosts)
{
    private const int MostCachedDistances = 1 << 22;

    private readonly ShortestPaths paths = new(graph);
    private readonly RouteSearch search = new(graph);
    private readonly Dictionary<int, double[]> distancesTo = [];
    private readonly double[] weights = [.. arcCosts];
    private readonly int[] arcs = new int[graph.NodeCount];
    private readonly int[] passed = new int[graph.NodeCount];

    /// <summary>The k cheapest routes that keep the request's rules, or all if there are fewer.</summary>
    public int[][] Find(RouteRequest request, int k) => [.. Enumerate(request).Take(k)];

    /// <summary>Every route that keeps the request's rules, cheapest first, each computed when it is asked for.</summary>
    public IEnumerable<int[]> Enumerate(RouteRequest request)
    {
        var estimates = DistancesTo(request.Target);
        var open = new PriorityQueue<Branch, (double Cost, int Order)>();
        var made = 0;
        Offer([], 0, []);
        while (open.TryDequeue(out var branch, out _))
        {
            yield return branch.Route;
            for (var hop = branch.Fixed; hop < branch.Route.Length; hop++)
            {
                Offer(branch.Route, hop, hop == branch.Fixed ? [.. branch.Barred, branch.Route[hop]] : [branch.Route[hop]]);
            }
        }

        void Offer(int[] parent, int kept, int[] barred)
        {
            if (Complete(request, parent.AsSpan(0, kept), barred, estimates) is { } route)
            {
                open.Enqueue(new Branch(route, kept, barred), (RouteSearch.Weigh(route, arcCosts), made++));
            }
        }
    }

    /// <summary>The cheapest route that starts with the prefix and leaves it by none of the barred arcs.</summary>
    private int[]? Complete(RouteRequest request, ReadOnlySpan<int> prefix, int[] barred, double[] estimates)
    {
        var fork = prefix.IsEmpty ? request.Source : graph.Head(prefix[^1]);
        for (var hop = 0; hop < prefix.Length; hop++)
        {
            passed[hop] = graph.Tail(prefix[hop]);
        }

        foreach (var arc in barred)
        {
            weights[arc] = double.PositiveInfinity;
        }

        var hops = !request.IsFree ? search.Cheapest(Remainder(request, prefix, fork), weights, arcs, estimates)
            : paths.Search(fork, request.Target, weights, estimates, passed.AsSpan(0, prefix.Length)) ? paths.RouteTo(request.Target, arcs)
            : 0;
        foreach (var arc in barred)
        {
            weights[arc] = arcCosts[arc];
        }

        return hops == 0 ? null : [.. prefix, .. arcs.AsSpan(0, hops)];
    }

    private RouteRequest Remainder(RouteRequest request, ReadOnlySpan<int> prefix, int fork)
    {
        var behind = passed[..prefix.Length];
        return request with
        {
            Source = fork,
            MaxKm = request.MaxKm - graph.LengthKm(prefix),
            Via = [.. request.Via.Where(node => node != fork && !behind.Contains(node))],
            AvoidNodes = [.. request.AvoidNodes, .. behind],
        };
    }

    private double[] DistancesTo(int target)
    {
        if (!distancesTo.TryGetValue(target, out var distances))
        {
            if ((long)distancesTo.Count * graph.NodeCount > MostCachedDistances)
            {
                distancesTo.Clear();
            }

            distancesTo[target] = distances = paths.DistancesFrom(target, arcCosts);
        }

        return distances;
    }

    /// <summary>The cheapest of the routes that share its first <c>Fixed</c> arcs and then take none of <c>Barred</c>.</summary>
    private readonly record struct Branch(int[] Route, int Fixed, int[] Barred);
}
