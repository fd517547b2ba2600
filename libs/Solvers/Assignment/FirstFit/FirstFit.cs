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

    public Allocation Allocate(bool[] converters, StopRule stop) =>
        Complete(new Allocation(new Placement?[traffic.LightpathCount]), converters, stop);

    /// <summary>Adds the lightpaths that an allocation lacks. With no stop rule it tries them all.</summary>
    public Allocation Complete(Allocation start, bool[] converters, StopRule? stop)
    {
        Placement?[] placements = [.. start.Placements];
        bool[][] ways = converters.Contains(true) ? [new bool[converters.Length], converters] : [converters];
        var (spectrum, top, lightpath) = (traffic.Lit(start.Top + FirstWidth, placements), start.Top, 0);
        var highestListed = traffic.HighestListed;
        for (; lightpath < placements.Length && stop?.Reached != true; lightpath++)
        {
            if (placements[lightpath] is not null)
            {
                continue;
            }

            Placement? placement;
            while ((placement = Fit(spectrum, routesOf(lightpath), ways, traffic.Maximises ? spectrum.Width : top)) is null
                && !traffic.Maximises && spectrum.Width <= Math.Max(top, highestListed))
            {
                spectrum = traffic.Lit(2 * spectrum.Width, placements);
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
                    TakeLowestOfEachStretch(spectrum, route, converters, wavelengths);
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
    private void TakeLowestOfEachStretch(Spectrum spectrum, int[] route, bool[] converters, int[] wavelengths)
    {
        foreach (var hops in Stretches.Of(route, traffic.Graph, converters))
        {
            spectrum.TryFirstFit(route.AsSpan(hops), converters, wavelengths.AsSpan(hops));
        }
    }
}
