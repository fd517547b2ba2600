using System.Runtime.CompilerServices;
using Waveplan.Core;
using Waveplan.Solvers.Mapping;

namespace Waveplan.Exact.Mapping;

/// <summary>
/// A lightpath's routes when each failure that cuts it has a price. Links and nodes add up along a route, which makes the cheapest one a
/// shortest path. A risk group is paid for once however many of its links are used, so where groups have prices a bounded depth-first
/// search takes over. The same search lists all routes up to a price.
/// </summary>
internal sealed class RoutePricer(IpNetwork network)
{
    private const int MostSteps = 200_000;
    private const double Rounding = 1e-7;

    private readonly FibreGraph fibres = network.Fibres;
    private readonly RouteSearch search = new(network.Fibres);
    private readonly ShortestPaths paths = new(network.Fibres);
    private readonly double[] lengths = network.Fibres.ArcCosts(km: true);
    private readonly double[] weights = new double[network.Fibres.ArcCount];
    private readonly int[] arcs = new int[network.Fibres.NodeCount];
    private readonly bool[] visited = new bool[network.Fibres.NodeCount];
    private readonly int[] uses = new int[network.Failures.Count];
    private readonly int[] cutting = new int[network.Failures.Count];

    /// <summary>
    /// The cheapest route found, its price, and a price that no route goes below; the two differ only if the search gave up.
    /// </summary>
    public (int[]? Route, double Price, double Floor) Cheapest(int lightpath, double[] prices)
    {
        var request = Weigh(lightpath, prices);
        var route = search.Cheapest(request, weights);
        var lightest = search.Proven ? route : search.Cheapest(request.ForBackup(), weights);
        var floor = lightest is null ? double.PositiveInfinity : RouteSearch.Weigh(lightest, weights);
        if (route is null)
        {
            return (null, double.PositiveInfinity, floor);
        }

        var price = network.CostOf(route);
        foreach (var failure in cutting.AsSpan(0, network.Failures.Cutting(route, cutting)))
        {
            price += prices[failure];
        }

        var margin = 10 * Rounding * network.TypicalCost;
        if (price > floor + margin && Walk(request, prices, price - margin, Better))
        {
            floor = price - margin;
        }

        return (route, price, floor);

        double Better(int[] cheaper, double itsPrice)
        {
            (route, price) = (cheaper, itsPrice);
            return price - margin;
        }
    }

    /// <summary>
    /// Every route up to the price, or null if there are more than <paramref name="most"/> or they take too long to list.
    /// </summary>
    public List<int[]>? UpTo(int lightpath, double[] prices, double ceiling, int most)
    {
        List<int[]> routes = [];
        var complete = Walk(Weigh(lightpath, prices), prices, ceiling, (route, _) =>
        {
            routes.Add(route);
            return routes.Count > most ? double.NegativeInfinity : ceiling;
        });
        return complete && routes.Count <= most ? routes : null;
    }

    /// <summary>Sets each arc's weight to its cost and the prices of its link and of the node that it leads through.</summary>
    private RouteRequest Weigh(int lightpath, double[] prices)
    {
        var request = network.Problem.RequestOf(lightpath);
        for (var arc = 0; arc < weights.Length; arc++)
        {
            var passes = network.Failures.HasNodeFailures && fibres.Head(arc) != request.Target;
            weights[arc] = request.IsFree || request.Allows(arc, fibres)
                ? network.ArcCosts[arc] + prices[Arc.Link(arc)] + (passes ? prices[network.Failures.OfNode(fibres.Head(arc))] : 0)
                : double.PositiveInfinity;
        }

        return request;
    }

    /// <summary>Hands over each route up to the ceiling, and gets the new ceiling back. Returns whether it saw them all.</summary>
    private bool Walk(RouteRequest request, double[] prices, double ceiling, Func<int[], double, double> take)
    {
        int[] stops = [.. request.Via, request.Target];
        var toGo = ToGo(stops);
        var kmToGo = double.IsFinite(request.MaxKm) ? paths.DistancesFrom(request.Target, lengths) : new double[fibres.NodeCount];
        var steps = 0;
        Visit(request.Source, 0, 0, 0, 0);
        return steps <= MostSteps;

        void Visit(int node, int leg, int hops, double price, double km)
        {
            if (leg == stops.Length)
            {
                ceiling = take(arcs[..hops], price);
                return;
            }

            // A route may have more hops than the stack has room for.
            steps = RuntimeHelpers.TryEnsureSufficientExecutionStack() ? steps : MostSteps + 1;
            visited[node] = true;
            foreach (var arc in fibres.ArcsFrom(node))
            {
                var head = fibres.Head(arc);
                var skipsAStop = stops.AsSpan(leg + 1).Contains(head);
                var isTooLong = km + lengths[arc] + kmToGo[head] > request.MaxKm + RouteRequest.KmTolerance;
                if (visited[head] || skipsAStop || isTooLong || ++steps > MostSteps)
                {
                    continue;
                }

                var through = price + weights[arc] + Use(arc, prices, +1);
                if (through + toGo[leg][head] is var least && double.IsFinite(least) && least <= ceiling + (Rounding * network.TypicalCost))
                {
                    arcs[hops] = arc;
                    Visit(head, head == stops[leg] ? leg + 1 : leg, hops + 1, through, km + lengths[arc]);
                }

                Use(arc, prices, -1);
            }

            visited[node] = false;
        }
    }

    /// <summary>Counts the arc's risk groups in or out, and returns the price of those that the route meets for the first time.</summary>
    private double Use(int arc, double[] prices, int change)
    {
        var price = 0.0;
        foreach (var group in network.Failures.OfLink(Arc.Link(arc))[1..])
        {
            price += uses[group] == 0 ? prices[group] : 0;
            uses[group] += change;
        }

        return price;
    }

    /// <summary>For each leg and node, the least weight from there through the remaining stops.</summary>
    private double[][] ToGo(int[] stops)
    {
        var backwards = new double[weights.Length];
        for (var arc = 0; arc < weights.Length; arc++)
        {
            backwards[arc] = weights[Arc.Reverse(arc)];
        }

        var toGo = new double[stops.Length][];
        for (var leg = stops.Length - 1; leg >= 0; leg--)
        {
            var rest = leg + 1 < stops.Length ? toGo[leg + 1][stops[leg]] : 0;
            toGo[leg] = Array.ConvertAll(paths.DistancesFrom(stops[leg], backwards), distance => distance + rest);
        }

        return toGo;
    }
}
