using Waveplan.Core;
using Waveplan.Solvers.Protection;

namespace Waveplan.Exact.Protection;

/// <summary>A proof that each lightpath adds at least so much to any plan.</summary>
/// <param name="Prices">The multipliers.</param>
/// <param name="Floors">For each demand, no pair of routes has a lower price.</param>
/// <param name="Pairs">For each demand with a pair, the cheapest that was found.</param>
internal sealed record PriceBound(SparePrices Prices, double[] Floors, WorkingRoute[] Pairs)
{
    /// <summary>No plan that serves these lightpaths costs less.</summary>
    public double For(Problem problem, IEnumerable<int> lightpaths) => lightpaths.Sum(lightpath => Floors[problem.DemandOf[lightpath]]);
}
