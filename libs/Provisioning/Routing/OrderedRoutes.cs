using System.Runtime.CompilerServices;
using Waveplan.Core;

namespace Waveplan.Provisioning;

/// <summary>The first routes of a request by hops, then kilometres, then node ids, over the links that were up when it was made.</summary>
internal sealed class OrderedRoutes
{
    /// <summary>A walk through ties can meet very many dead ends. Beyond this, ties keep the order in which they were found.</summary>
    private const int MostSteps = 100_000;

    private readonly FibreGraph graph;
    private readonly double[] weights;
    private readonly KShortestRoutes shortest;
    private readonly ShortestPaths paths;
    private readonly int[][] arcsByHeadId;

    public OrderedRoutes(LiveNetwork network)
    {
        graph = network.Graph;

        // Whole metres add up exactly, so equal lengths tie. One hop outweighs any length.
        double Metres(int link) => Math.Round(1000 * graph.LengthKm(link));
        var hop = 1 + Enumerable.Range(0, graph.LinkCount).Sum(Metres);
        weights = network.Outages.Weights(link => hop + Metres(link));
        shortest = new KShortestRoutes(graph, weights);
        paths = new ShortestPaths(graph);
        arcsByHeadId = [.. Enumerable.Range(0, graph.NodeCount)
            .Select(node => graph.ArcsFrom(node).ToArray()
                .OrderBy(arc => graph.NodeId(graph.Head(arc)), StringComparer.Ordinal).ToArray())];
    }

    public int[][] First(RouteRequest request, int count)
    {
        var found = shortest.Find(request, count + 1);
        if (found.Length > count && Weigh(found[count]) is var last && last == Weigh(found[count - 1]))
        {
            found = [.. found.Concat(Ties(request, last, count)).DistinctBy(route => string.Join(' ', route))];
        }

        return [.. found.OrderBy(Weigh).ThenBy(route => route, Comparer<IEnumerable<int>>.Create(ByNodeIds)).Take(count)];
    }

    /// <summary>The rules for the backups of a route with these risks.</summary>
    public static RouteRequest Avoiding(RouteRequest request, int[] risks, FailureModel failures) =>
        request.ForBackup() with { AvoidLinks = [.. request.AvoidLinks, .. risks.SelectMany(risk => failures.LinksDown(risk).ToArray())] };

    private double Weigh(int[] route) => RouteSearch.Weigh(route, weights);

    private int ByNodeIds(IEnumerable<int> a, IEnumerable<int> b) =>
        a.Zip(b, (x, y) => string.CompareOrdinal(graph.NodeId(graph.Head(x)), graph.NodeId(graph.Head(y))))
            .FirstOrDefault(order => order != 0);

    /// <summary>The first routes of exactly this weight, in the order of their node ids.</summary>
    private List<int[]> Ties(RouteRequest request, double weight, int count)
    {
        double[] allowed = [.. weights.Select((each, arc) => request.Allows(arc, graph) ? each : double.PositiveInfinity)];
        var toGo = paths.DistancesFrom(request.Target, allowed);
        var (ties, route, passed, steps) = (new List<int[]>(), new List<int>(), new bool[graph.NodeCount], 0);
        Walk(request.Source, 0);
        return ties;

        void Walk(int node, double spent)
        {
            // Parallel links pass the same nodes again, so a later walk can still come before the last route kept.
            if (ties.Count >= count && ByNodeIds(route, ties[count - 1]) > 0)
            {
                return;
            }

            if (node == request.Target)
            {
                var before = ties.FindLastIndex(tie => ByNodeIds(tie, route) <= 0);
                ties.InsertRange(before + 1, spent == weight && request.Allows([.. route], graph) ? [[.. route]] : []);
                return;
            }

            passed[node] = true;
            foreach (var arc in arcsByHeadId[node])
            {
                var head = graph.Head(arc);
                if (!passed[head] && spent + allowed[arc] + toGo[head] <= weight && steps++ < MostSteps
                    && RuntimeHelpers.TryEnsureSufficientExecutionStack())
                {
                    route.Add(arc);
                    Walk(head, spent + allowed[arc]);
                    route.RemoveAt(route.Count - 1);
                }
            }

            passed[node] = false;
        }
    }
}
