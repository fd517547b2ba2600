namespace Waveplan.Core;

/// <summary>
/// The cheapest loop-free route that keeps a request's rules, under any arc weights. It costs one Dijkstra search unless the
/// request has a binding reach or nodes to pass; those go to <see cref="ConstrainedSearch"/>. Each thread needs its own.
/// </summary>
internal sealed class RouteSearch(FibreGraph graph)
{
    private readonly ShortestPaths paths = new(graph);
    private readonly ConstrainedSearch constrained = new(graph);
    private readonly double[] allowed = new double[graph.ArcCount];
    private readonly int[] buffer = new int[graph.NodeCount];

    /// <summary>
    /// Whether the last answer is proven. Passing given nodes with no loop is NP-hard, so on a large network the search may give up
    /// with a dearer route than the cheapest, or with none.
    /// </summary>
    public bool Proven { get; private set; }

    public static double Weigh(ReadOnlySpan<int> route, ReadOnlySpan<double> weights)
    {
        var sum = 0.0;
        foreach (var arc in route)
        {
            sum += weights[arc];
        }

        return sum;
    }

    /// <summary>The cheapest route, or null if there is none.</summary>
    public int[]? Cheapest(RouteRequest request, ReadOnlySpan<double> weights) =>
        Cheapest(request, weights, buffer) is > 0 and var hops ? buffer[..hops] : null;

    /// <summary>Writes the cheapest route and returns its number of arcs, or 0 if there is none.</summary>
    /// <param name="request">The ends and the rules.</param>
    /// <param name="weights">For each arc; not negative, and infinite where barred.</param>
    /// <param name="route">Room for one arc for each node.</param>
    /// <param name="estimates">For each node, a consistent lower bound on its distance to the target; or empty.</param>
    public int Cheapest(RouteRequest request, ReadOnlySpan<double> weights, Span<int> route, ReadOnlySpan<double> estimates = default)
    {
        Proven = true;
        if (request.AvoidLinks.Length > 0)
        {
            weights.CopyTo(allowed);
            foreach (var link in request.AvoidLinks)
            {
                allowed.AsSpan(Arc.Forward(link), 2).Fill(double.PositiveInfinity);
            }

            weights = allowed;
        }

        if (!paths.Search(request.Source, request.Target, weights, estimates, request.AvoidNodes))
        {
            return 0;
        }

        var hops = paths.RouteTo(request.Target, route);
        if (request.IsFree || request.Allows(route[..hops], graph))
        {
            return hops;
        }

        (hops, Proven) = constrained.Cheapest(request, weights, route);
        return hops;
    }
}
