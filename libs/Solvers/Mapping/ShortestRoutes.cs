using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Solvers.Mapping;

/// <summary>Each lightpath's cheapest route when it is alone in the network. Their sum is the first bound on any mapping.</summary>
internal sealed class ShortestRoutes
{
    /// <summary>Searches over so many arcs take no time to speak of, so a small problem gets its routes however early it stops.</summary>
    private const long ArcsBeforeStopping = 1 << 18;

    private static readonly Found NotReached = new([], 0, new(Reason.SearchStopped, "the search stopped before it reached this demand"));

    private readonly RouteSearch search;
    private readonly Found[] ofDemand;

    public ShortestRoutes(IpNetwork network, StopRule stop)
    {
        var problem = network.Problem;
        (Network, search) = (network, new RouteSearch(network.Fibres));
        ofDemand = [.. problem.Requests.Select(_ => NotReached)];
        FindAll(stop);
        Routes = [.. problem.DemandOf.Select(demand => ofDemand[demand].Route)];
        Bound = problem.DemandOf.Sum(demand => ofDemand[demand].Floor);
        Hopeless = [.. problem.DemandOf.Distinct().Where(demand => ObstacleTo(demand) is { IsProven: true })];
    }

    public IpNetwork Network { get; }

    /// <summary>For each lightpath; empty where none was found.</summary>
    public int[][] Routes { get; }

    public double Bound { get; }

    /// <summary>The demands that provably have no route over links with a wavelength.</summary>
    public int[] Hopeless { get; }

    /// <summary>Why no route was found for the demand, or null if one was.</summary>
    public Obstacle? ObstacleTo(int demand) => ofDemand[demand].Obstacle;

    /// <summary>One tree of shortest routes serves all demands from a node that have no rules.</summary>
    private void FindAll(StopRule stop)
    {
        var (fibres, requests) = (Network.Fibres, Network.Problem.Requests);
        var (tree, arcs, root, searches) = (new ShortestPaths(fibres), new int[fibres.NodeCount], -1, 0L);
        foreach (var (demand, request) in requests.Index().OrderBy(entry => entry.Item.Source))
        {
            var needsSearch = !request.IsFree || request.Source != root;
            if (needsSearch && searches++ * fibres.ArcCount > ArcsBeforeStopping && stop.Reached)
            {
                return;
            }

            if (needsSearch && request.IsFree)
            {
                tree.Search(root = request.Source, -1, Network.ArcCosts);
            }

            ofDemand[demand] = request.IsFree && double.IsFinite(tree.Distance(request.Target))
                ? new Found(arcs[..tree.RouteTo(request.Target, arcs)], tree.Distance(request.Target))
                : Find(request);
        }
    }

    private Found Find(RouteRequest request)
    {
        var (route, proven) = (search.Cheapest(request, Network.ArcCosts), search.Proven);
        var floor = Network.CostOf(proven ? route : search.Cheapest(request.ForBackup(), Network.ArcCosts));
        return route is null ? new Found([], floor, Explain(request, proven)) : new Found(route, floor);
    }

    private Obstacle Explain(RouteRequest request, bool proven)
    {
        var ends = $"{Network.Fibres.NodeId(request.Source)} and {Network.Fibres.NodeId(request.Target)}";
        var isCutOff = !Network.Capacity.Contains(0) || (search.Cheapest(request, Network.Problem.ArcCosts) is null && search.Proven);
        return !proven ? new(Reason.SearchStopped, $"no route between {ends} through its via nodes was found")
            : isCutOff ? new(Reason.NoRoute, $"no route joins {ends}{(request.IsFree ? "" : " within the demand's constraints")}")
            : new(Reason.NoSpectrum, $"every route between {ends} has a link whose wavelengths are all reserved");
    }

    /// <summary>A demand's route or else its obstacle, and a cost that none of its routes goes below.</summary>
    private sealed record Found(int[] Route, double Floor, Obstacle? Obstacle = null);
}
