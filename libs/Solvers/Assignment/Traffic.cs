using Waveplan.Core;

namespace Waveplan.Solvers.Assignment;

/// <summary>Lightpaths with the same ends and rules, which are interchangeable.</summary>
internal sealed class Commodity(RouteRequest request, int[] lightpaths)
{
    public RouteRequest Request => request;

    public int[] Lightpaths => lightpaths;

    /// <summary>A route with the fewest links; null if none was found.</summary>
    public int[]? Shortest { get; set; }

    /// <summary>Whether it is proven that no route keeps the rules.</summary>
    public bool Unroutable { get; set; }

    /// <summary>Whether a rule binds the route as a whole, so that allowed links alone do not make an allowed route.</summary>
    public bool HasRouteRules => request.Via.Length > 0 || double.IsFinite(request.MaxKm);
}

/// <summary>An assignment problem with its lightpaths grouped into commodities. Nobody changes it once it is made.</summary>
internal sealed class Traffic
{
    /// <summary>The rest of the time is left for lighting the routes that were found.</summary>
    private const double TimeShare = 0.85;

    private readonly int arcShift;

    /// <summary>Groups the lightpaths, and finds a shortest route for each group that there is time for.</summary>
    public Traffic(Problem problem, StopRule stop)
    {
        Problem = problem;
        arcShift = problem.OneWay ? 0 : 1;
        Commodities =
        [
            .. Enumerable.Range(0, problem.LightpathCount)
                .GroupBy(lightpath => problem.RequestOf(lightpath) is { IsFree: true } free
                    ? ((long)free.Source * Graph.NodeCount) + free.Target
                    : ~(long)problem.DemandOf[lightpath])
                .Select(group => new Commodity(problem.RequestOf(group.First()), [.. group]))
                .OrderBy(commodity => commodity.Request.Source),
        ];
        CommodityOf = new int[problem.LightpathCount];
        foreach (var (index, commodity) in Commodities.Index())
        {
            foreach (var lightpath in commodity.Lightpaths)
            {
                CommodityOf[lightpath] = index;
            }
        }

        FindShortestRoutes(stop.Within(stop.Remaining * TimeShare));
        Routable = Commodities.Where(commodity => commodity.Shortest is not null).Sum(commodity => commodity.Lightpaths.Length);
        Possible = Commodities.Where(commodity => !commodity.Unroutable).Sum(commodity => commodity.Lightpaths.Length);
    }

    public Problem Problem { get; }

    public FibreGraph Graph => Problem.Graph;

    /// <summary>In the order of their sources.</summary>
    public Commodity[] Commodities { get; }

    /// <summary>For each lightpath, the index of its commodity.</summary>
    public int[] CommodityOf { get; }

    public int LightpathCount => CommodityOf.Length;

    /// <summary>The lightpaths for which a route is known.</summary>
    public int Routable { get; }

    /// <summary>The lightpaths for which a route is not ruled out.</summary>
    public int Possible { get; }

    /// <summary>Whether the goal is the most lightpaths, not the fewest wavelengths.</summary>
    public bool Maximises => Problem.Task.Maximises();

    /// <summary>The highest wavelength that a link reserves or has as its own top, counting from 1. Those above are all alike.</summary>
    public int HighestListed =>
        Problem.Instance.Network.Links.SelectMany(link => link.Reserved.Append(link.Wavelengths)).DefaultIfEmpty().Max();

    public int FibreCount => Graph.ArcCount >> arcShift;

    /// <summary>The fibre that an arc lights: the arc itself for one-way lightpaths, and its link for duplex ones.</summary>
    public int FibreOf(int arc) => arc >> arcShift;

    public int ArcOf(int fibre) => fibre << arcShift;

    public Commodity CommodityFor(int lightpath) => Commodities[CommodityOf[lightpath]];

    /// <summary>
    /// The channels with nothing lit: the network's for the most lightpaths, and otherwise the first <paramref name="width"/>.
    /// </summary>
    public Spectrum Dark(int width) => new(Graph, Problem.OneWay, Maximises ? null : width);

    /// <summary>As <see cref="Dark"/>, with the channels of some placements taken.</summary>
    public Spectrum Lit(int width, IEnumerable<Placement?> placements)
    {
        var spectrum = Dark(width);
        foreach (var placement in placements.OfType<Placement>())
        {
            spectrum.Take(placement.Route, placement.Wavelengths);
        }

        return spectrum;
    }

    private void FindShortestRoutes(StopRule stop)
    {
        var (tree, search) = (new ShortestPaths(Graph), new RouteSearch(Graph));
        var (arcs, root) = (new int[Graph.NodeCount], -1);
        foreach (var commodity in Commodities.TakeWhile(_ => !stop.Reached))
        {
            var request = commodity.Request;
            if (!request.IsFree)
            {
                commodity.Shortest = search.Cheapest(request, Problem.ArcCosts);
                commodity.Unroutable = commodity.Shortest is null && search.Proven;
                continue;
            }

            if (root != request.Source)
            {
                tree.Search(root = request.Source, -1, Problem.ArcCosts);
            }

            commodity.Unroutable = double.IsInfinity(tree.Distance(request.Target));
            commodity.Shortest = commodity.Unroutable ? null : arcs[..tree.RouteTo(request.Target, arcs)];
        }
    }
}
