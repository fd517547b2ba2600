using Waveplan.Core;
using Waveplan.Solvers.Assignment;

namespace Waveplan.Exact.Assignment;

/// <summary>Every route of every commodity, for a problem that has few enough to list.</summary>
internal sealed class RouteCatalogue
{
    private const int MostRoutes = 5_000;
    private const int MostSteps = 300_000;
    private const int MostNodes = 500;

    private readonly List<int> arcs = [];
    private readonly bool[] passed;
    private int routeCount;
    private int steps;

    private RouteCatalogue(Traffic traffic) => (Traffic, passed) = (traffic, new bool[traffic.Graph.NodeCount]);

    public Traffic Traffic { get; }

    /// <summary>For each commodity, all the loop-free routes that keep its rules.</summary>
    public List<List<int[]>> Routes { get; } = [];

    /// <summary>The catalogue, or null if it would be too long.</summary>
    public static RouteCatalogue? Of(Traffic traffic)
    {
        var catalogue = new RouteCatalogue(traffic);
        return traffic.Graph.NodeCount <= MostNodes && traffic.Routable == traffic.Possible
            && traffic.Commodities.All(catalogue.TryList) ? catalogue : null;
    }

    private bool TryList(Commodity commodity)
    {
        Routes.Add([]);
        return commodity.Unroutable || TryWalk(commodity.Request, commodity.Request.Source, 0);
    }

    private bool TryWalk(RouteRequest request, int node, double km)
    {
        var graph = Traffic.Graph;
        if (node == request.Target)
        {
            if (request.Allows([.. arcs], graph))
            {
                Routes[^1].Add([.. arcs]);
                routeCount++;
            }

            return routeCount <= MostRoutes;
        }

        passed[node] = true;
        foreach (var arc in graph.ArcsFrom(node))
        {
            var further = km + graph.LengthKm(Arc.Link(arc));
            arcs.Add(arc);
            var open = !passed[graph.Head(arc)] && request.Allows(arc, graph) && further <= request.MaxKm + RouteRequest.KmTolerance;
            if (++steps > MostSteps || (open && !TryWalk(request, graph.Head(arc), further)))
            {
                return false;
            }

            arcs.RemoveAt(arcs.Count - 1);
        }

        passed[node] = false;
        return true;
    }
}
