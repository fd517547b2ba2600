using Waveplan.Core;

namespace Waveplan.Solvers.Assignment;

/// <summary>One bee's partial solution, and its choice of lightpath, route and wavelength.</summary>
internal sealed class Bee(Colony colony, bool[] converters, SeededRandom random)
{
    private readonly Spectrum spectrum = new(colony.Traffic.Graph, colony.Traffic.Problem.OneWay);
    private readonly Placement?[] placements = new Placement?[colony.Traffic.LightpathCount];

    /// <summary>The lightpaths, the visited ones first.</summary>
    private readonly int[] order = [.. Enumerable.Range(0, colony.Traffic.LightpathCount)];
    private int visited;

    /// <summary>The lightpaths that it has lit (C).</summary>
    public int Established { get; private set; }

    public bool HasVisitedAll => visited == order.Length;

    /// <summary>Equation 1: V, which grows as a route is shorter and has more free wavelengths.</summary>
    public static double Utility(double hopWeight, int extraHops, int free, int mostFree) =>
        (hopWeight / (extraHops + 1)) + ((1 - hopWeight) * free / mostFree);

    /// <summary>Tries to establish one stage of lightpaths, each drawn evenly from those not yet visited.</summary>
    public void FlyForward(StopRule stop)
    {
        for (var step = 0; step < colony.Stage && !HasVisitedAll && !stop.Reached; step++, visited++)
        {
            var drawn = visited + random.Next(order.Length - visited);
            (order[visited], order[drawn]) = (order[drawn], order[visited]);
            var routes = colony.Routes[colony.Traffic.Problem.DemandOf[order[visited]]];
            if ((Continuous(routes) ?? Converted(routes)) is { } placement)
            {
                spectrum.Take(placement.Route, placement.Wavelengths);
                placements[order[visited]] = placement;
                Established++;
            }
        }
    }

    public void Follow(Bee dancer)
    {
        spectrum.CopyFrom(dancer.spectrum);
        dancer.placements.CopyTo(placements, 0);
        dancer.order.CopyTo(order, 0);
        (visited, Established) = (dancer.visited, dancer.Established);
    }

    public Allocation ToAllocation() => new([.. placements]) { CutShort = !HasVisitedAll };

    /// <summary>Equation 2: a logit choice among the routes that have a free wavelength from end to end.</summary>
    private Placement? Continuous(int[][] routes)
    {
        Span<ulong> common = stackalloc ulong[spectrum.Words];
        Span<int> free = stackalloc int[routes.Length];
        var mostFree = 0;
        for (var route = 0; route < routes.Length; route++)
        {
            spectrum.FreeAlong(routes[route], common);
            mostFree = Math.Max(mostFree, free[route] = Bits.Count(common));
        }

        if (mostFree == 0)
        {
            return null;
        }

        Span<double> odds = stackalloc double[free.LastIndexOfAnyExcept(0) + 1];
        for (var route = 0; route < odds.Length; route++)
        {
            odds[route] = free[route] == 0 ? 0
                : Math.Exp(Utility(colony.HopWeight, routes[route].Length - routes[0].Length, free[route], mostFree));
        }

        var chosen = routes[random.Roulette(odds)];
        return Placement.On(chosen, AnyFree(chosen));
    }

    /// <summary>The last resort: the route that needs the fewest conversions, with a random wavelength on each of its stretches.</summary>
    private Placement? Converted(int[][] routes)
    {
        var best = routes.Select(route => new Placement(route, new int[route.Length]))
            .Where(placement => spectrum.TryFirstFit(placement.Route, converters, placement.Wavelengths))
            .MinBy(placement => placement.Conversions);
        for (int start = 0, end = 1; best is not null && end <= best.Route.Length; end++)
        {
            if (end == best.Route.Length || best.Wavelengths[end] != best.Wavelengths[start])
            {
                best.Wavelengths.AsSpan(start..end).Fill(AnyFree(best.Route.AsSpan(start..end)));
                start = end;
            }
        }

        return best;
    }

    private int AnyFree(ReadOnlySpan<int> stretch)
    {
        Span<ulong> common = stackalloc ulong[spectrum.Words];
        spectrum.FreeAlong(stretch, common);
        for (var skipped = random.Next(Bits.Count(common)); skipped > 0; skipped--)
        {
            Bits.Clear(common, Bits.First(common));
        }

        return Bits.First(common);
    }
}
