using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>
/// Primary independent backup wavelength assignment (Mohan, Murthy and Somani), as Le outlines it: k fixed disjoint routes, each the
/// shortest that is left, and the pair of them with the least CP + CB + h/N.
/// </summary>
internal sealed class PibwaPolicy(LiveNetwork network, int k) : IPolicy
{
    private static readonly Parameter<int> Routes = Parameter.Whole("k", 3, 2, 1000, "Disjoint routes for each pair of nodes; also -k.");

    private readonly CycleCost cost = CycleCost.Older(network);
    private readonly RequestCache<List<int[]>> disjoint = new(network, () =>
    {
        var ordered = new OrderedRoutes(network);
        return request => DisjointRoutes(network, ordered, request, k);
    });

    public static PolicyKind Kind { get; } = new(
        "pibwa", "The cheapest pair among k fixed disjoint routes (Mohan et al.).", [Routes], ServesUnprotected: false,
        (network, parameters, _) => new PibwaPolicy(network, parameters.Get(Routes)));

    public Placement Decide(RouteRequest request, Scheme scheme)
    {
        var (routes, best) = (disjoint[request], PricedPair.None);
        for (var first = 0; first < routes.Count; first++)
        {
            for (var second = first + 1; second < routes.Count; second++)
            {
                best = best.OrCheaper(cost.Of(routes[first], routes[second], request, scheme));
            }
        }

        return routes.Count < 2 ? Placement.NoCandidate : best.ToPlacement();
    }

    private static List<int[]> DisjointRoutes(LiveNetwork network, OrderedRoutes ordered, RouteRequest request, int k)
    {
        List<int[]> routes = [];
        while (routes.Count < k && ordered.First(request, 1) is [var route])
        {
            routes.Add(route);
            request = OrderedRoutes.Avoiding(request, network.RisksOf(route), network.Failures);
        }

        return routes;
    }
}
