using Waveplan.Core;

namespace Waveplan.Solvers.Assignment;

/// <summary>
/// Moves one lightpath at a time to the shortest route in the whole network that has a free wavelength from end to end, until none
/// can be shortened or spared a conversion that way. An unserved lightpath that finds such a route is served.
/// </summary>
internal sealed class Shortener
{
    private readonly Traffic traffic;
    private readonly FibreGraph graph;
    private readonly bool[] converters;
    private readonly Placement?[] placements;
    private readonly Spectrum spectrum;
    private readonly RuledSearch search;
    private readonly double[] weights;
    private readonly Allocation start;

    /// <summary>For each node, the wavelengths on which the breadth-first search has come there.</summary>
    private readonly ulong[] reached;
    private readonly List<(int Node, ulong Wavelengths, int Hops)> frontier = [];

    public Shortener(Traffic traffic, bool[] converters, Allocation allocation)
    {
        (this.traffic, graph, this.converters, start) = (traffic, traffic.Graph, converters, allocation);
        placements = [.. allocation.Placements];
        spectrum = traffic.Lit(allocation.Top, placements);
        (search, weights, reached) = (new RuledSearch(graph), new double[graph.ArcCount], new ulong[graph.NodeCount]);
    }

    public Allocation Shorten(StopRule stop)
    {
        var lightpaths = Enumerable.Range(0, placements.Length).TakeWhile(_ => !stop.Reached);
        var moves = 0;
        for (int moved; (moved = lightpaths.Count(lightpath => TryImprove(lightpath, stop))) > 0;)
        {
            moves += moved;
        }

        return moves == 0 ? start : new Allocation(placements) { CutShort = start.CutShort };
    }

    private bool TryImprove(int lightpath, StopRule stop)
    {
        var (commodity, old) = (traffic.CommodityFor(lightpath), placements[lightpath]);
        if (commodity.Shortest is not { } shortest
            || (old is null ? !traffic.Maximises : old.Conversions == 0 && old.Route.Length <= shortest.Length))
        {
            return false;
        }

        if (old is not null)
        {
            spectrum.Release(old.Route, old.Wavelengths);
        }

        var continuous = ShortestContinuous(commodity, old is { Conversions: 0 } ? old.Route.Length - 1 : int.MaxValue, stop);
        var best = continuous ?? ((Placement?[])[old, Refit(old?.Route), Refit(shortest)])
            .OfType<Placement>().MinBy(placement => (placement.Conversions, placement.Route.Length));
        if (best is not null)
        {
            spectrum.Take(best.Route, best.Wavelengths);
        }

        placements[lightpath] = best;
        return !ReferenceEquals(best, old);
    }

    private Placement? Refit(int[]? route) =>
        route is not null && new int[route.Length] is var wavelengths && spectrum.TryFirstFit(route, converters, wavelengths)
            ? new Placement(route, wavelengths)
            : null;

    private Placement? ShortestContinuous(Commodity commodity, int mostHops, StopRule stop)
    {
        Placement? best = null;
        for (var word = 0; word < spectrum.Words; word++)
        {
            // With rules on the route, the flood only tells which wavelengths are worth a closer look.
            var open = Flood(commodity.Request, word, mostHops, firstOnly: !commodity.HasRouteRules);
            for (; open != 0 && !stop.Reached; open &= open - 1)
            {
                var wavelength = (64 * word) + (int)ulong.TrailingZeroCount(open);
                if (RouteOn(commodity.Request, wavelength) is { } route && route.Length <= mostHops)
                {
                    (best, mostHops) = (Placement.On(route, wavelength), route.Length - 1);
                    if (!commodity.HasRouteRules || mostHops < commodity.Shortest?.Length)
                    {
                        break;
                    }
                }
            }
        }

        return best;
    }

    /// <summary>A breadth-first search on 64 wavelengths at once. Returns those that get to the target within so many hops.</summary>
    private ulong Flood(RouteRequest request, int word, int mostHops, bool firstOnly)
    {
        Array.Clear(reached);
        frontier.Clear();
        frontier.Add((request.Source, reached[request.Source] = ulong.MaxValue, 0));
        for (var next = 0; next < frontier.Count && frontier[next].Hops < mostHops && !(firstOnly && reached[request.Target] != 0); next++)
        {
            var (node, wavelengths, hops) = frontier[next];
            foreach (var arc in graph.ArcsFrom(node))
            {
                var fresh = wavelengths & spectrum.Free(arc)[word] & ~reached[graph.Head(arc)];
                if (fresh != 0 && (request.IsFree || request.Allows(arc, graph)))
                {
                    reached[graph.Head(arc)] |= fresh;
                    frontier.Add((graph.Head(arc), fresh, hops + 1));
                }
            }
        }

        return reached[request.Target];
    }

    private int[]? RouteOn(RouteRequest request, int wavelength)
    {
        for (var arc = 0; arc < weights.Length; arc++)
        {
            weights[arc] = spectrum.IsFree(arc, wavelength) ? 1 : double.PositiveInfinity;
        }

        return search.Find(request, weights);
    }
}
