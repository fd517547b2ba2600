using Waveplan.Core;

namespace Waveplan.Solvers.Mapping;

/// <summary>
/// A mapping problem seen from the IP layer: the routers, one IP link for each lightpath, and what the fibres can carry.
/// It is immutable, and all threads of a search share it.
/// </summary>
internal sealed class IpNetwork
{
    private readonly int[] routerAt;

    public IpNetwork(Problem problem)
    {
        Problem = problem;
        Fibres = problem.Graph;
        Failures = problem.Failures;
        NodeOf = [.. problem.Requests.SelectMany(request => new[] { request.Source, request.Target }).Distinct()];
        routerAt = new int[Fibres.NodeCount];
        Array.Fill(routerAt, -1);
        foreach (var (router, node) in NodeOf.Index())
        {
            routerAt[node] = router;
        }

        Graph = new Multigraph(
            NodeOf.Length, [.. Lightpaths.Select(problem.RequestOf).Select(ends => (routerAt[ends.Source], routerAt[ends.Target]))]);
        var spectrum = new Spectrum(Fibres, oneWay: false);
        Capacity = [.. Enumerable.Range(0, Fibres.LinkCount).Select(link => spectrum.FreeCount(Arc.Forward(link)))];
        ArcCosts = [.. problem.ArcCosts.Select((cost, arc) => Capacity[Arc.Link(arc)] > 0 ? cost : double.PositiveInfinity)];
        TypicalCost = problem.ArcCosts.Where(cost => cost > 0).DefaultIfEmpty(1).Average();
        HasWholeCosts = problem.ArcCosts.All(double.IsInteger);
        IsConnected = new WeakSpots(Graph).ComponentCount <= 1;
        ConvertsEverywhere = !problem.Converters.Contains(false);
    }

    public Problem Problem { get; }

    public FibreGraph Fibres { get; }

    public FailureModel Failures { get; }

    /// <summary>Its nodes are the routers, and its link number i is lightpath i.</summary>
    public Multigraph Graph { get; }

    /// <summary>For each router, its node among the fibres.</summary>
    public int[] NodeOf { get; }

    /// <summary>For each fibre link, its wavelengths that are not reserved.</summary>
    public int[] Capacity { get; }

    /// <summary>The problem's costs, but infinite on a link with no wavelength left.</summary>
    public double[] ArcCosts { get; }

    /// <summary>The mean cost of a link, which gives penalties and temperatures their scale.</summary>
    public double TypicalCost { get; }

    /// <summary>Whether every mapping costs a whole number, so that a bound may be rounded up.</summary>
    public bool HasWholeCosts { get; }

    /// <summary>Whether the IP links join all routers while nothing has failed.</summary>
    public bool IsConnected { get; }

    /// <summary>Whether a wavelength may change at every node, so that any routes within the capacities can be lit.</summary>
    public bool ConvertsEverywhere { get; }

    public int LightpathCount => Problem.LightpathCount;

    public IEnumerable<int> Lightpaths => Enumerable.Range(0, LightpathCount);

    public (int Source, int Target) Ends(int lightpath) => (Graph.Tail(Arc.Forward(lightpath)), Graph.Head(Arc.Forward(lightpath)));

    /// <summary>The router that goes down with the failure, or −1.</summary>
    public int LostRouter(int failure) => Failures.FailedNode(failure) is >= 0 and var node ? routerAt[node] : -1;

    public double CostOf(ReadOnlySpan<int> route) => RouteSearch.Weigh(route, Problem.ArcCosts);

    /// <summary>The least cost that a mapping can have if it has at least the given one.</summary>
    public double RoundUp(double bound) => HasWholeCosts ? Math.Ceiling(bound - 1e-6 - (1e-12 * Math.Abs(bound))) : bound;
}
