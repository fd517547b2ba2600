using Waveplan.Core;

namespace Waveplan.Solvers.Assignment;

/// <summary>Where one lightpath runs: its arcs, and a wavelength index for each. Nobody changes them.</summary>
internal sealed record Placement(int[] Route, int[] Wavelengths)
{
    public int Conversions
    {
        get
        {
            var conversions = 0;
            for (var hop = 1; hop < Wavelengths.Length; hop++)
            {
                conversions += Wavelengths[hop] == Wavelengths[hop - 1] ? 0 : 1;
            }

            return conversions;
        }
    }

    public Hop[] Hops() => [.. Route.Zip(Wavelengths, (arc, wavelength) => new Hop(arc, wavelength))];

    public static Placement On(int[] route, int wavelength)
    {
        var wavelengths = new int[route.Length];
        Array.Fill(wavelengths, wavelength);
        return new Placement(route, wavelengths);
    }
}

/// <summary>An immutable answer with no clash: a placement for each lightpath that is served.</summary>
internal sealed class Allocation
{
    /// <param name="placements">For each lightpath; null if it is unserved. The allocation keeps the array.</param>
    public Allocation(Placement?[] placements)
    {
        Placements = placements;
        foreach (var placement in placements)
        {
            if (placement is not null)
            {
                Served++;
                Top = Math.Max(Top, placement.Wavelengths.Max() + 1);
                Conversions += placement.Conversions;
                Hops += placement.Route.Length;
            }
        }
    }

    public IReadOnlyList<Placement?> Placements { get; }

    public int Served { get; }

    /// <summary>The highest wavelength in use, counting from 1.</summary>
    public int Top { get; }

    public int Conversions { get; }

    public long Hops { get; }

    /// <summary>Whether the search ended before it had tried each lightpath once.</summary>
    public bool CutShort { get; init; }

    public bool ConvertsAt(int node, Multigraph graph) => Conversions > 0 && Placements.OfType<Placement>().Any(placement =>
        Enumerable.Range(1, placement.Route.Length - 1)
            .Any(hop => graph.Tail(placement.Route[hop]) == node && placement.Wavelengths[hop] != placement.Wavelengths[hop - 1]));

    public int Objective(Traffic traffic) => traffic.Maximises ? Served : Top;

    /// <summary>How well it meets the goal; lower is better.</summary>
    public (int Unserved, int Top) Rank(Traffic traffic) => (Placements.Count - Served, traffic.Maximises ? 0 : Top);

    /// <summary>Compares by the goal, then by conversions, then by the length of the routes.</summary>
    public bool IsBetterThan(Allocation other, Traffic traffic) =>
        (Rank(traffic), Conversions, Hops).CompareTo((other.Rank(traffic), other.Conversions, other.Hops)) < 0;
}
