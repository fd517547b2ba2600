using Waveplan.Core;

namespace Waveplan.Solvers.Protection;

/// <summary>The short working routes of one demand that have a backup, cheapest first. Threads share it.</summary>
internal sealed class RoutePool
{
    private const int MostLookedAt = 40;
    private const double MostExtraLinks = 3.01;

    private readonly double[] odds;

    /// <param name="pair">A pair that is known to keep the demand's rules.</param>
    /// <param name="shortest">Further routes in rising order of cost; null for each that has no backup.</param>
    /// <param name="linkCost">What a typical link costs.</param>
    public RoutePool(WorkingRoute pair, IEnumerable<WorkingRoute?> shortest, double linkCost)
    {
        var others = shortest.Take(MostLookedAt).OfType<WorkingRoute>()
            .TakeWhile(route => route.Cost <= pair.Cost + (MostExtraLinks * linkCost)).Take(Knobs.Pool);
        Routes = [.. others.Append(pair).DistinctBy(route => route.Arcs, SameNumbers.Comparer).OrderBy(route => route.Cost)];
        odds = [.. Routes.Select(route => Math.Exp((Routes[0].Cost - route.Cost) / (Knobs.Tau * linkCost)))];
    }

    public WorkingRoute[] Routes { get; }

    /// <summary>A random route; the cheaper, the likelier.</summary>
    public WorkingRoute Draw(SeededRandom random) => Routes[random.Roulette(odds)];
}
