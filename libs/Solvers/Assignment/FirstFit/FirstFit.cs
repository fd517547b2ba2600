using Waveplan.Core;

namespace Waveplan.Solvers.Assignment;

/// <summary>
/// Lights each lightpath in turn on the first of its routes that has a free wavelength, and on the lowest such wavelength. It converts
/// only if no route has a continuous one. For the fewest wavelengths, a new wavelength is opened only if those in use leave no way.
/// </summary>
/// <param name="traffic">The problem.</param>
/// <param name="routesOf">The routes to try for a lightpath, in order.</param>
internal sealed class FirstFit(Traffic traffic, Func<int, int[][]> routesOf)
{
    private const int FirstWidth = 128;

    public Allocation Allocate(bool[] converters, StopRule stop)
    {
        var placements = new Placement?[traffic.LightpathCount];
        bool[][] ways = converters.Contains(true) ? [new bool[converters.Length], converters] : [converters];
        var (spectrum, top, lightpath) = (traffic.Dark(FirstWidth), 0, 0);
        var highestListed = traffic.HighestListed;
        for (; lightpath < placements.Length && !stop.Reached; lightpath++)
        {
            Placement? placement;
            while ((placement = Fit(spectrum, routesOf(lightpath), ways, traffic.Maximises ? spectrum.Width : top)) is null
                && !traffic.Maximises && spectrum.Width <= Math.Max(top, highestListed))
            {
                spectrum = Widened(spectrum, placements);
            }

            if (placement is not null)
            {
                spectrum.Take(placement.Route, placement.Wavelengths);
                (placements[lightpath], top) = (placement, Math.Max(top, placement.Wavelengths.Max() + 1));
            }
        }

        return new Allocation(placements) { CutShort = lightpath < placements.Length };
    }

    /// <summary>The first placement within the wavelengths that are open, or else the one that opens the fewest.</summary>
    private Placement? Fit(Spectrum spectrum, int[][] routes, bool[][] ways, int open)
    {
        var (best, lowest) = (default(Placement), int.MaxValue);
        foreach (var converters in ways)
        {
            foreach (var route in routes)
            {
                var wavelengths = new int[route.Length];
                var fits = spectrum.TryFirstFit(route, converters, wavelengths);
                if (fits && wavelengths.Max() >= open && converters != ways[0])
                {
                    TakeLowestOfEachSpan(spectrum, route, converters, wavelengths);
                }

                if (fits && wavelengths.Max() is var highest && highest < lowest)
                {
                    (best, lowest) = (new Placement(route, wavelengths), highest);
                    if (highest < open)
                    {
                        return best;
                    }
                }
            }
        }

        return best;
    }

    /// <summary>Converts at every converter where that gives a lower wavelength.</summary>
    private void TakeLowestOfEachSpan(Spectrum spectrum, int[] route, bool[] converters, int[] wavelengths)
    {
        for (int start = 0, end = 1; end <= route.Length; end++)
        {
            if (end == route.Length || converters[traffic.Graph.Tail(route[end])])
            {
                spectrum.TryFirstFit(route.AsSpan(start..end), converters, wavelengths.AsSpan(start..end));
                start = end;
            }
        }
    }

    private Spectrum Widened(Spectrum spectrum, Placement?[] placements)
    {
        var wider = traffic.Dark(2 * spectrum.Width);
        foreach (var placement in placements.OfType<Placement>())
        {
            wider.Take(placement.Route, placement.Wavelengths);
        }

        return wider;
    }
}
