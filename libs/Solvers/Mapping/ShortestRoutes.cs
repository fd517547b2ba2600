using Waveplan.Core;

namespace Waveplan.Solvers.Mapping;

/// <summary>Each lightpath's cheapest route when it is alone in the network. Their sum is the first bound on any mapping.</summary>
internal sealed class ShortestRoutes
{
    public ShortestRoutes(IpNetwork network)
    {
        var (search, problem) = (new RouteSearch(network.Fibres), network.Problem);
        var ofDemand = problem.Requests.Select(request =>
        {
            var route = search.Cheapest(request, network.ArcCosts) ?? [];
            var proven = search.Proven;
            var floor = proven ? route : search.Cheapest(request.ForBackup(), network.ArcCosts) ?? [];
            return (Route: route, Floor: network.CostOf(floor), Hopeless: proven && route.Length == 0);
        }).ToArray();
        Routes = [.. problem.DemandOf.Select(demand => ofDemand[demand].Route)];
        Bound = problem.DemandOf.Sum(demand => ofDemand[demand].Floor);
        Hopeless = [.. problem.DemandOf.Distinct().Where(demand => ofDemand[demand].Hopeless)];
    }

    /// <summary>For each lightpath; empty where none was found.</summary>
    public int[][] Routes { get; }

    public double Bound { get; }

    /// <summary>The demands that provably have no route over links with a wavelength.</summary>
    public int[] Hopeless { get; }
}
