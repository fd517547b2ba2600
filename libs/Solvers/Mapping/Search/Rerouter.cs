using Waveplan.Core;

namespace Waveplan.Solvers.Mapping;

/// <summary>For each lightpath's target, every node's distance to it. It turns the searches into A*, and all threads share it.</summary>
internal sealed class DistanceGuide(IpNetwork network)
{
    private const long MostDistances = 1 << 23;

    private readonly double[]?[] toNode = new double[network.Fibres.NodeCount][];
    private readonly bool fits = (long)network.NodeOf.Length * network.Fibres.NodeCount <= MostDistances;

    /// <summary>The distances, or none if the network is too large to keep them.</summary>
    public double[] To(int target, ShortestPaths paths) => !fits ? [] : toNode[target] ??= paths.DistancesFrom(target, network.ArcCosts);
}

/// <summary>
/// What a route pays, beside its cost, for each failure that it would make split and each full link that it would overload.
/// </summary>
internal sealed class Penalties(IpNetwork network)
{
    public double[] Split { get; } = new double[network.Failures.Count];

    public double[] Overload { get; } = new double[network.Fibres.LinkCount];

    /// <summary>Whether a failure that already splits the IP network is free, as it is when splitting failures are counted.</summary>
    public bool ForgivesSplitFailures { get; init; }

    public Penalties Fill(double split, double overload)
    {
        Array.Fill(Split, split);
        Array.Fill(Overload, overload);
        return this;
    }
}

/// <summary>Finds an unrouted lightpath's cheapest route under penalties, with random noise to break ties.</summary>
internal sealed class Rerouter(IpNetwork network, IpRouting routing, DistanceGuide guide, SeededRandom random)
{
    private readonly ShortestPaths paths = new(network.Fibres);
    private readonly RouteSearch search = new(network.Fibres);
    private readonly double[] weights = new double[network.Fibres.ArcCount];
    private readonly int[] route = new int[network.Fibres.NodeCount];

    /// <summary>The route, valid until the next call; empty if there is none.</summary>
    /// <param name="lightpath">It must be unrouted.</param>
    /// <param name="penalties">The prices of breaking rules; an infinite one is a ban.</param>
    /// <param name="noise">Each arc costs up to this much more, in links of mean cost.</param>
    public ReadOnlySpan<int> Find(int lightpath, Penalties penalties, double noise)
    {
        var request = network.Problem.RequestOf(lightpath);
        var estimates = guide.To(request.Target, paths);
        var found = paths.Search(request.Source, request.Target, PricesOf(lightpath, penalties, noise), estimates, request.AvoidNodes);
        var hops = found ? paths.RouteTo(request.Target, route) : 0;
        if (found && !request.IsFree && !request.Allows(route.AsSpan(0, hops), network.Fibres))
        {
            Price(lightpath, penalties, noise, weights);
            hops = search.Cheapest(request, weights, route, estimates);
        }

        return route.AsSpan(0, hops);
    }

    /// <summary>Writes what each arc would cost the lightpath.</summary>
    public void Price(int lightpath, Penalties penalties, double noise, Span<double> arcs)
    {
        var prices = PricesOf(lightpath, penalties, noise);
        for (var arc = 0; arc < arcs.Length; arc++)
        {
            arcs[arc] = prices.Of(arc);
        }
    }

    private Prices PricesOf(int lightpath, Penalties penalties, double noise) =>
        new(network, routing, penalties, random, lightpath, network.Problem.RequestOf(lightpath).Target, noise * network.TypicalCost);

    private readonly struct Prices(
        IpNetwork network, IpRouting routing, Penalties penalties, SeededRandom random, int lightpath, int target, double noise)
        : IArcWeights
    {
        public double Of(int arc)
        {
            var link = Arc.Link(arc);
            var price = network.ArcCosts[arc] + (noise * random.NextDouble()) + (routing.Room(link) <= 0 ? penalties.Overload[link] : 0);
            foreach (var failure in network.Failures.OfLink(link))
            {
                price += Penalty(failure);
            }

            var head = network.Fibres.Head(arc);
            return network.Failures.HasNodeFailures && head != target ? price + Penalty(network.Failures.OfNode(head)) : price;
        }

        private double Penalty(int failure) =>
            routing.Survivability.WouldSplit(failure, lightpath)
            && !(penalties.ForgivesSplitFailures && routing.Survivability.Splits(failure))
                ? penalties.Split[failure]
                : 0;
    }
}
