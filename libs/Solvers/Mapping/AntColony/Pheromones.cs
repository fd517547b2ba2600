using Waveplan.Core;

namespace Waveplan.Solvers.Mapping;

/// <summary>What one ant built: the order in which it took the lightpaths, and the candidate that it chose for each.</summary>
internal sealed record Tour(int[] Order, int[] Choice, double Cost);

/// <summary>
/// The colony's two matrices, side by side in one array: which lightpath follows which, and which route a lightpath takes.
/// </summary>
internal sealed class Pheromones(int lightpaths, int routes)
{
    private readonly double[] trails = new double[lightpaths * (lightpaths + routes)];

    public Span<double> All => trails;

    public ref double Succession(int lightpath, int next) => ref trails[(lightpath * (lightpaths + routes)) + next];

    public ref double Route(int lightpath, int candidate) => ref Succession(lightpath, lightpaths + candidate);

    /// <summary>The places in <see cref="All"/> of the trails that the tour walked.</summary>
    public IEnumerable<int> Walked(Tour tour) => tour.Order.SelectMany((lightpath, step) =>
    {
        var row = lightpath * (lightpaths + routes);
        var route = row + lightpaths + tour.Choice[lightpath];
        return step + 1 < lightpaths ? new[] { route, row + tour.Order[step + 1] } : [route];
    });

    public void Evaporate(double rate)
    {
        // A trail that reached zero could never be chosen again, and tiny doubles are slow.
        const double Faintest = 1e-30;
        foreach (ref var trail in All)
        {
            trail = Math.Max(Faintest, trail * (1 - rate));
        }
    }

    /// <summary>Adds the weight divided by the tour's cost to each of its trails.</summary>
    public void Deposit(Tour tour, double weight)
    {
        foreach (var trail in Walked(tour))
        {
            trails[trail] += weight / tour.Cost;
        }
    }

    /// <summary>Shifts the trails of some rows up or down by a random amount, up to the given one.</summary>
    public void Mutate(SeededRandom random, double rowChance, double strength, double least)
    {
        for (var lightpath = 0; lightpath < lightpaths; lightpath++)
        {
            if (random.NextDouble() < rowChance)
            {
                var shift = strength * ((2 * random.NextDouble()) - 1);
                foreach (ref var trail in trails.AsSpan(lightpath * (lightpaths + routes), lightpaths + routes))
                {
                    trail = Math.Max(least, trail + shift);
                }
            }
        }
    }
}
