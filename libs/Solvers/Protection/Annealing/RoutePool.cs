using Waveplan.Core;

namespace Waveplan.Solvers.Protection;

/// <summary>The working routes that one demand draws from: the lower a route's price, the likelier. Threads share it.</summary>
internal sealed class RoutePool
{
    private readonly WorkingRoute[] routes;
    private readonly double[] odds;

    /// <param name="priced">One or more routes, each with a backup.</param>
    /// <param name="spread">A route that is this much dearer than another is drawn e times less often.</param>
    public RoutePool(IEnumerable<(WorkingRoute Route, double Price)> priced, double spread)
    {
        var sorted = priced.OrderBy(entry => entry.Price).DistinctBy(entry => entry.Route.Arcs, SameNumbers.Comparer).ToList();
        routes = [.. sorted.Select(entry => entry.Route)];
        odds = [.. sorted.Select(entry => Math.Exp((sorted[0].Price - entry.Price) / spread))];
        LeastCost = routes.Min(route => route.Cost);
    }

    public double LeastCost { get; }

    public WorkingRoute Draw(SeededRandom random) => routes[random.Roulette(odds)];
}
