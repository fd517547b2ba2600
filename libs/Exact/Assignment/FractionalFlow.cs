using Waveplan.Core;
using Waveplan.Solvers.Assignment;

namespace Waveplan.Exact.Assignment;

/// <summary>
/// Lightpaths split over routes in any fractions, with no regard to wavelength continuity. Each fibre has a price that grows
/// exponentially with its load. A sweep moves each commodity's flow to its cheapest route until their prices are level, as traffic
/// assignment does; with exponential prices that step has a closed form. A sweep costs one Dijkstra search for each source.
/// </summary>
internal sealed class FractionalFlow
{
    private const double Negligible = 1e-9;

    private readonly Traffic traffic;
    private readonly int[] volumes;
    private readonly bool mayLeave;
    private readonly List<Share>[] shares;
    private readonly ShortestPaths tree;
    private readonly RuledSearch search;
    private readonly double[] weights;
    private readonly int[] arcs;

    /// <summary>For each fibre during a shift: 1 if only the route that gains has it, −1 if only the one that loses, else 0.</summary>
    private readonly int[] side;

    /// <param name="traffic">The problem.</param>
    /// <param name="volumes">For each commodity, how many of its lightpaths take part. Those that do have a route.</param>
    /// <param name="mayLeave">Whether a lightpath may stay unserved at a price of 1. If so, all start that way.</param>
    public FractionalFlow(Traffic traffic, int[] volumes, bool mayLeave)
    {
        (this.traffic, this.volumes, this.mayLeave) = (traffic, volumes, mayLeave);
        (tree, search) = (new ShortestPaths(traffic.Graph), new RuledSearch(traffic.Graph));
        (weights, arcs, side) = (new double[traffic.Graph.ArcCount], new int[traffic.Graph.NodeCount], new int[traffic.FibreCount]);
        (Prices, Loads) = ([.. Enumerable.Repeat(1.0, traffic.FibreCount)], new double[traffic.FibreCount]);
        shares = [.. traffic.Commodities.Select((commodity, index) =>
            new List<Share> { new(mayLeave ? [] : commodity.Shortest ?? [], volumes[index]) })];
        foreach (var share in shares.Select(list => list[0]))
        {
            Array.ForEach(share.Route, arc => Loads[traffic.FibreOf(arc)] += share.Amount);
        }
    }

    /// <summary>For each fibre; above 0. The caller may change them between sweeps.</summary>
    public double[] Prices { get; }

    public double[] Loads { get; }

    /// <summary>About how many arcs a sweep looks at.</summary>
    public long Work => (long)traffic.Graph.ArcCount * (traffic.Commodities.DistinctBy(commodity => commodity.Request.Source).Count()
        + (2 * traffic.Commodities.Count(commodity => !commodity.Request.IsFree))) + (5L * volumes.Length);

    public double Served => shares.Sum(list => list.Sum(share => share.Route.Length > 0 ? share.Amount : 0));

    /// <summary>For each commodity that takes part, the routes that carry its flow, or its cheapest if none does.</summary>
    public int[][][] Routes(StopRule stop)
    {
        int[][][] routes = [.. shares.Select(list =>
            list.Where(share => share is { Amount: > 0, Route.Length: > 0 }).Select(share => share.Route).ToArray())];
        ForEachCommodity(Prices, stop, index =>
        {
            routes[index] = routes[index].Length == 0 && Cheapest(index) is { IsEmpty: false } route ? [[.. route]] : routes[index];
        });
        return [.. routes.Select((known, index) =>
            known.Length == 0 && volumes[index] > 0 && traffic.Commodities[index].Shortest is { } shortest ? [shortest] : known)];
    }

    /// <param name="steepness">One more lightpath on a fibre multiplies its price by e to this power.</param>
    /// <param name="stop">Ends the sweep early.</param>
    public void Sweep(double steepness, StopRule stop) => ForEachCommodity(Prices, stop, index =>
    {
        var list = shares[index];
        var route = Cheapest(index);
        if (route.IsEmpty)
        {
            return;
        }

        var cheapest = ShareOn(list, mayLeave && RouteSearch.Weigh(route, weights) >= 1 ? [] : route);
        foreach (var share in list)
        {
            if (share != cheapest)
            {
                Shift(share, cheapest, steepness);
            }
        }

        list.RemoveAll(share => share.Amount < Negligible);
    });

    /// <summary>The least that the lightpaths pay at the given prices, over all routes; null if the stop rule was reached.</summary>
    public double? LeastPayment(double[] prices, StopRule stop)
    {
        var payment = 0.0;
        return ForEachCommodity(prices, stop, index =>
        {
            var request = traffic.Commodities[index].Request;
            var distance = request.IsFree ? tree.Distance(request.Target) : search.LeastWeight(request, weights);
            payment += volumes[index] * (mayLeave ? Math.Min(distance, 1) : distance);
        }) ? payment : null;
    }

    private static Share ShareOn(List<Share> list, ReadOnlySpan<int> route)
    {
        foreach (var share in list)
        {
            if (route.SequenceEqual(share.Route))
            {
                return share;
            }
        }

        list.Add(new Share([.. route], 0));
        return list[^1];
    }

    /// <summary>
    /// Visits the commodities that take part, with the tree grown from the source of each. Tells whether it came to the end.
    /// </summary>
    private bool ForEachCommodity(double[] prices, StopRule stop, Action<int> visit)
    {
        for (int index = 0, root = -1; index < volumes.Length; index++)
        {
            var request = traffic.Commodities[index].Request;
            if (volumes[index] > 0 && (request.Source != root || !request.IsFree) && stop.Reached)
            {
                return false;
            }

            if (volumes[index] > 0 && request.Source != root)
            {
                for (var arc = 0; arc < weights.Length; arc++)
                {
                    weights[arc] = prices[traffic.FibreOf(arc)];
                }

                tree.Search(root = request.Source, -1, weights);
            }

            if (volumes[index] > 0)
            {
                visit(index);
            }
        }

        return true;
    }

    private ReadOnlySpan<int> Cheapest(int index) => traffic.Commodities[index].Request is var request && request.IsFree
        ? arcs.AsSpan(0, tree.RouteTo(request.Target, arcs))
        : search.Find(request, weights);

    /// <summary>Moves flow between two routes until the fibres that they do not share cost the same, or one route is empty.</summary>
    private void Shift(Share from, Share to, double steepness)
    {
        Mark(from.Route, -1);
        Mark(to.Route, 1);
        var sides = from.Route.Length == 0 || to.Route.Length == 0 ? 1 : 2;
        var level = Math.Log(OwnPrice(from.Route) / OwnPrice(to.Route)) / (sides * steepness);
        var amount = double.IsNaN(level) ? 0 : Math.Clamp(level, -to.Amount, from.Amount);
        (from.Amount, to.Amount) = (from.Amount - amount, to.Amount + amount);
        var factor = Math.Exp(steepness * amount);
        Carry(from.Route, -amount, 1 / factor);
        Carry(to.Route, amount, factor);
    }

    private void Mark(int[] route, int sign)
    {
        foreach (var arc in route)
        {
            side[traffic.FibreOf(arc)] += sign;
        }
    }

    private double OwnPrice(int[] route)
    {
        var price = route.Length == 0 ? 1.0 : 0;
        foreach (var arc in route)
        {
            price += side[traffic.FibreOf(arc)] == 0 ? 0 : Prices[traffic.FibreOf(arc)];
        }

        return price;
    }

    private void Carry(int[] route, double amount, double factor)
    {
        foreach (var arc in route)
        {
            var fibre = traffic.FibreOf(arc);
            if (side[fibre] != 0)
            {
                (Loads[fibre], Prices[fibre], side[fibre]) = (Loads[fibre] + amount, Prices[fibre] * factor, 0);
            }
        }
    }

    /// <summary>The part of a commodity on one route. The empty route holds what is unserved.</summary>
    private sealed class Share(int[] route, double amount)
    {
        public int[] Route => route;

        public double Amount { get; set; } = amount;
    }
}
