using Waveplan.Core;

namespace Waveplan.Solvers.Assignment;

/// <summary>
/// What a search pays for each arc, in whole numbers that suit 16-bit lanes, and the corridors that follow from those prices.
/// Threads share one. What it caches depends only on the prices, so it does not matter which thread fills it.
/// </summary>
internal sealed class Tariff
{
    private const double MeanRoutePrice = 1_024;
    private const double MostRoutePrice = 4_096;

    /// <summary>The share of the mean price that even an idle fibre costs, which keeps routes short where there is room.</summary>
    private const double FlatShare = 0.05;

    /// <param name="traffic">The problem.</param>
    /// <param name="fibrePrices">In any unit.</param>
    /// <param name="routes">For each commodity, some routes that are cheap at those prices; none if it takes no part.</param>
    public Tariff(Traffic traffic, double[] fibrePrices, int[][][] routes)
    {
        (Traffic, Routes) = (traffic, routes);
        var (total, hops, lightpaths, dearest) = (0.0, 0.0, 0.0, 0.0);
        foreach (var (commodity, known) in traffic.Commodities.Zip(routes).Where(entry => entry.Second.Length > 0))
        {
            var (price, length) = known.Min(route => (route.Sum(arc => fibrePrices[traffic.FibreOf(arc)]), route.Length));
            var count = commodity.Lightpaths.Length;
            (total, hops, lightpaths) = (total + (count * price), hops + (count * length), lightpaths + count);
            dearest = Math.Max(dearest, price);
        }

        var scale = Math.Min(MeanRoutePrice * lightpaths / total, MostRoutePrice / dearest);
        (Unit, HopPrice) = (scale * total / lightpaths, scale * total / hops);
        ArcPrices =
        [
            .. Enumerable.Range(0, traffic.Graph.ArcCount).Select(arc => Math.Clamp(
                Math.Round((FlatShare * HopPrice) + ((1 - FlatShare) * scale * fibrePrices[traffic.FibreOf(arc)])),
                1, ChannelBoard.MostToll)),
        ];
        LeastPrices = [.. routes.Select(known => known.Select(route => (int)RouteSearch.Weigh(route, ArcPrices)).DefaultIfEmpty().Min())];
        Corridors = new Corridor?[routes.Length];
        Distances = new double[2 * traffic.Graph.NodeCount][];
    }

    public Traffic Traffic { get; }

    public double[] ArcPrices { get; }

    /// <summary>The price of a mean route.</summary>
    public double Unit { get; }

    /// <summary>The price of a mean hop.</summary>
    public double HopPrice { get; }

    /// <summary>For each commodity, routes that its corridor should hold.</summary>
    public int[][][] Routes { get; }

    /// <summary>For each commodity, the price of the cheapest of <see cref="Routes"/>.</summary>
    public int[] LeastPrices { get; }

    /// <summary>The cache of <see cref="CorridorBuilder"/>: for each commodity, its corridor.</summary>
    public Corridor?[] Corridors { get; }

    /// <summary>The cache of <see cref="CorridorBuilder"/>: for each node, the distances from it, and then those to it.</summary>
    public double[]?[] Distances { get; }

    /// <summary>The same price for every arc.</summary>
    public static Tariff ByHops(Traffic traffic) => new(
        traffic, [.. Enumerable.Repeat(1.0, traffic.FibreCount)],
        [.. traffic.Commodities.Select(commodity => commodity.Shortest is { } route ? [route] : Array.Empty<int[]>())]);
}
