using Waveplan.Core;

namespace Waveplan.Solvers.Assignment;

/// <summary>
/// A cheap route that keeps a request's rules, fast enough to ask for thousands of times. It is the cheapest, except through given
/// nodes of a network that is not small. That is NP-hard, so there it joins one leg after another. Each thread needs its own.
/// </summary>
internal sealed class RuledSearch(FibreGraph graph)
{
    private const int MostNodesForExactLegs = 24;

    private readonly RouteSearch search = new(graph);

    /// <summary>The route, or null if none is found.</summary>
    public int[]? Find(RouteRequest request, double[] weights)
    {
        if (IsExact(request))
        {
            return search.Cheapest(request, weights);
        }

        var legs = Enumerable.Range(0, request.Via.Length + 1);
        return ((int[]?[])[JoinLegs(request, legs, weights), JoinLegs(request, legs.Reverse(), weights)])
            .OfType<int[]>().Where(route => request.Allows(route, graph)).MinBy(route => RouteSearch.Weigh(route, weights));
    }

    /// <summary>No route that keeps the rules weighs less. The request must have a route.</summary>
    public double LeastWeight(RouteRequest request, double[] weights) =>
        IsExact(request) && search.Cheapest(request, weights) is { } route && search.Proven
            ? RouteSearch.Weigh(route, weights)
            : Enumerable.Range(0, request.Via.Length + 1)
                .Sum(leg => RouteSearch.Weigh(search.Cheapest(Leg(request, leg, []), weights), weights));

    /// <summary>The way from one stop to the next, clear of the other stops and of the given nodes, with no reach.</summary>
    private static RouteRequest Leg(RouteRequest request, int leg, List<int> passed)
    {
        int[] stops = [request.Source, .. request.Via, request.Target];
        return new RouteRequest(stops[leg], stops[leg + 1])
        {
            AvoidLinks = request.AvoidLinks,
            AvoidNodes = [.. request.AvoidNodes, .. passed, .. stops[..leg], .. stops[(leg + 2)..]],
        };
    }

    private bool IsExact(RouteRequest request) => request.Via.Length == 0 || graph.NodeCount <= MostNodesForExactLegs;

    private int[]? JoinLegs(RouteRequest request, IEnumerable<int> order, double[] weights)
    {
        var legs = new int[request.Via.Length + 1][];
        List<int> passed = [];
        foreach (var leg in order)
        {
            if (search.Cheapest(Leg(request, leg, passed), weights) is not { } arcs)
            {
                return null;
            }

            legs[leg] = arcs;
            passed.AddRange(arcs.Skip(1).Select(graph.Tail));
        }

        return [.. legs.SelectMany(arcs => arcs)];
    }
}
