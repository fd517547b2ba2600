namespace Waveplan.Solvers.Assignment;

/// <summary>An arc of a corridor. Steps name each other by index, and 0 stands for none, or for the source.</summary>
/// <param name="Arc">The arc.</param>
/// <param name="Fibre">Its fibre.</param>
/// <param name="Price">Its price.</param>
/// <param name="After">The last step into the junction that this one leaves.</param>
/// <param name="Before">The first step into that junction.</param>
/// <param name="Joins">Whether the previous step enters the same junction as this one.</param>
internal readonly record struct Step(int Arc, int Fibre, int Price, int After, int Before, bool Joins);

/// <summary>
/// The routes that a search weighs for one commodity, as an acyclic graph of junctions in which every way from the source to the target
/// is a loop-free route that keeps the commodity's rules. A few dozen steps hold hundreds of routes.
/// </summary>
internal sealed class Corridor
{
    /// <param name="tariff">The prices.</param>
    /// <param name="arcs">With the junctions that they join, in the order of the junction entered. Each lies on a way to the last.</param>
    public Corridor(Tariff tariff, List<(int Arc, int From, int To)> arcs)
    {
        Steps = new Step[arcs.Count + 1];
        Dictionary<int, (int First, int Last)> entering = [];
        foreach (var (index, (arc, from, to)) in arcs.Index())
        {
            var (first, last) = entering.GetValueOrDefault(from);
            var joins = entering.TryGetValue(to, out var earlier);
            Steps[index + 1] = new Step(arc, tariff.Traffic.FibreOf(arc), (int)tariff.ArcPrices[arc], last, first, joins);
            entering[to] = (joins ? earlier.First : index + 1, index + 1);
        }
    }

    /// <summary>In an order in which each comes after all that lead to it. The one at 0 is a blank.</summary>
    public Step[] Steps { get; }

    /// <summary>Exactly these routes, which meet only at their ends.</summary>
    public static Corridor Of(Tariff tariff, IEnumerable<int[]> routes)
    {
        List<(int Arc, int From, int To)> inner = [], last = [];
        foreach (var route in routes)
        {
            var junction = 0;
            foreach (var arc in route.AsSpan(0, route.Length - 1))
            {
                inner.Add((arc, junction, inner.Count + 1));
                junction = inner.Count;
            }

            last.Add((route[^1], junction, -1));
        }

        return new Corridor(tariff, [.. inner, .. last]);
    }
}
