using System.Numerics;
using System.Runtime.InteropServices;
using Waveplan.Core;

namespace Waveplan.Provisioning;

/// <summary>A lightpath and what its channels cost. With no lightpath the price is infinite.</summary>
internal readonly record struct Offer(LitRoute? Route, float Price)
{
    public static Offer None => new(null, float.PositiveInfinity);

    public Offer OrCheaper(Offer other) => other.Price < Price ? other : this;
}

/// <summary>
/// The cheapest lightpath that keeps a request's rules, over all routes and wavelengths, under the prices in one array. One
/// <see cref="PlaneSearch"/> settles it, unless the answer is too long, misses a via node or has a loop.
/// </summary>
/// <param name="network">The network.</param>
/// <param name="prices">For each channel; the owner fills it before each search, with infinity on what the request avoids.</param>
internal sealed class LightpathSearch(LiveNetwork network, float[] prices)
{
    /// <summary>Wavelengths on which a search with via nodes may give up, which takes it long, before the rest go untried.</summary>
    private const int MostUnproven = 2;

    private const int RoutesWithConverters = 8;

    private readonly FibreGraph graph = network.Graph;
    private readonly ChannelTable channels = network.Channels;
    private readonly PlaneSearch planes = new(network);
    private readonly RouteSearch search = new(network.Graph);
    private readonly double[] weights = new double[network.Graph.ArcCount];
    private readonly float[] sums = new float[network.Channels.Stride];
    private readonly int[] wavelengths = new int[network.Graph.NodeCount];

    /// <summary>How many route searches it has run, as a measure of effort.</summary>
    public long Searches { get; private set; }

    public Offer Cheapest(RouteRequest rules, float ceiling = float.PositiveInfinity)
    {
        Searches++;
        var price = planes.Search(rules.Source, rules.Target, prices, ceiling, slack: 0);
        if (float.IsInfinity(price))
        {
            return Offer.None;
        }

        var route = planes.RouteOn(PlaneSearch.Cheapest(planes.AtTarget), prices);
        return route is not null && (rules.IsFree || rules.Allows(route.Arcs, graph)) ? new Offer(route, price)
            : OnOneWavelength(rules).OrCheaper(network.HasConverters ? WithConversions(rules) : Offer.None);
    }

    /// <summary>The cheapest wavelengths for a given route.</summary>
    public Offer Along(int[] route)
    {
        var total = 0f;
        for (int start = 0, end = 1; end <= route.Length && float.IsFinite(total); end++)
        {
            if (end == route.Length || network.Converters[graph.Tail(route[end])])
            {
                var best = PlaneSearch.Cheapest(Sums(route.AsSpan(start..end)));
                wavelengths.AsSpan(start..end).Fill(best);
                (start, total) = (end, total + sums[best]);
            }
        }

        return float.IsFinite(total) ? new Offer(new LitRoute(route, wavelengths[..route.Length]), total) : Offer.None;
    }

    /// <summary>For each wavelength, the price of all these arcs. It holds until the next call.</summary>
    public ReadOnlySpan<float> Sums(ReadOnlySpan<int> arcs)
    {
        var total = MemoryMarshal.Cast<float, Vector<float>>(sums.AsSpan());
        total.Clear();
        foreach (var arc in arcs)
        {
            var step = MemoryMarshal.Cast<float, Vector<float>>(On(arc));
            for (var block = 0; block < total.Length; block++)
            {
                total[block] += step[block];
            }
        }

        return sums;
    }

    /// <summary>Searches under the rules one wavelength after another, as long as its price without the rules could win.</summary>
    private Offer OnOneWavelength(RouteRequest rules)
    {
        planes.Search(rules.Source, rules.Target, prices, float.PositiveInfinity, slack: float.PositiveInfinity);
        var (best, unproven) = (Offer.None, 0);
        foreach (var (wavelength, floor) in planes.AtTarget.ToArray().Index().OrderBy(plane => plane.Item))
        {
            if (floor >= best.Price || unproven >= MostUnproven)
            {
                break;
            }

            for (var arc = 0; arc < weights.Length; arc++)
            {
                weights[arc] = On(arc)[wavelength];
            }

            Searches++;
            best = search.Cheapest(rules, weights) is { } route ? best.OrCheaper(Along(route)) : best;
            unproven += search.Proven ? 0 : 1;
        }

        return best;
    }

    /// <summary>Tries the routes that would be cheapest if every node converted.</summary>
    private Offer WithConversions(RouteRequest rules)
    {
        for (var arc = 0; arc < weights.Length; arc++)
        {
            weights[arc] = On(arc)[PlaneSearch.Cheapest(On(arc))];
        }

        // The route list wants one cost for both arcs of a link. Along() then judges the direction that is taken.
        double[] costs = [.. weights.Select((weight, arc) => Math.Min(weight, weights[Arc.Reverse(arc)]))];
        Searches += RoutesWithConverters;
        var best = search.Cheapest(rules, weights) is { } cheapest ? Along(cheapest) : Offer.None;
        return best.Route is not null ? best
            : new KShortestRoutes(graph, costs).Find(rules, RoutesWithConverters)
                .Aggregate(best, (so, route) => so.OrCheaper(Along(route)));
    }

    private Span<float> On(int arc) => prices.AsSpan(channels.ChannelOf(arc, 0), channels.Stride);
}
