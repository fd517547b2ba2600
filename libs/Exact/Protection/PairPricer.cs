using Waveplan.Core;
using Waveplan.Solvers.Protection;

namespace Waveplan.Exact.Protection;

/// <summary>
/// The pair of routes with the lowest price, over all routes: a best-first search through the beginnings of working routes. Each further
/// link adds failures, which only makes backups dearer, so the best backup of a beginning bounds all that follow from it. A search
/// that runs out of steps still gives a true lower bound. Each thread needs its own.
/// </summary>
internal sealed class PairPricer(Problem problem)
{
    private const double Tolerance = 1e-9;

    private readonly FibreGraph graph = problem.Graph;
    private readonly RouteSearch search = new(problem.Graph);
    private readonly ShortestPaths paths = new(problem.Graph);
    private readonly DisjointFlow flow = new(problem.Graph, problem.Failures.HasNodeFailures);
    private readonly RoutePairing pairing = new(problem);
    private readonly List<Beginning> beginnings = [];
    private readonly PriorityQueue<int, double> open = new();
    private readonly double[] weights = new double[problem.Graph.ArcCount];
    private readonly int[] arcs = new int[problem.Graph.NodeCount];
    private readonly int[] failures = new int[problem.Failures.Count];
    private double[] toGo = [];
    private int toGoTarget = -1;

    /// <summary>
    /// A lower bound on the price of any pair, and the cheapest pair found, which is the known one unless another beats it.
    /// </summary>
    public (double Bound, WorkingRoute Pair) Cheapest(
        RouteRequest request, SparePrices prices, WorkingRoute known, int mostSteps, StopRule stop)
    {
        var (best, lowest) = (known, prices.Of(known));
        Start(request);
        for (var step = 0; open.TryDequeue(out var index, out var bound) && bound < lowest * (1 - Tolerance); step++)
        {
            if (step >= mostSteps || (step % 16 == 15 && stop.Reached))
            {
                return (bound, best);
            }

            (best, lowest) = Expand(request, prices, index, lowest * (1 - Tolerance)) ?? (best, lowest);
        }

        return (lowest, best);
    }

    /// <summary>
    /// Promising pairs, found quickly: each given pair's working route with its cheapest backup, and the cheapest working route for
    /// the backup of one of them.
    /// </summary>
    public List<WorkingRoute> Neighbours(RouteRequest request, SparePrices prices, WorkingRoute[] pairs, int turn)
    {
        List<WorkingRoute> found = [.. pairs.Select(pair => WithCheapestBackup(request, prices, pair))];
        var backup = found[turn % found.Count].Backup;
        prices.WriteWorkingWeights(backup, failures.AsSpan(0, problem.Failures.Cutting(backup, failures)), weights);
        if (search.Cheapest(request, weights) is { } route && !Array.Exists(pairs, pair => pair.Arcs.SequenceEqual(route)))
        {
            found.Add(WithCheapestBackup(request, prices, pairing.Join(route, backup)));
        }

        return found;
    }

    /// <summary>No working route costs less.</summary>
    public double Distance(RouteRequest request)
    {
        if (toGoTarget != request.Target)
        {
            (toGo, toGoTarget) = (paths.DistancesFrom(request.Target, problem.ArcCosts), request.Target);
        }

        return toGo[request.Source];
    }

    /// <summary>No two routes together cost less.</summary>
    public double DisjointCost(RouteRequest request) =>
        flow.Cheapest(request, problem.ArcCosts) is var (first, second) ? RouteSearch.Weigh([.. first, .. second], problem.ArcCosts) : 0;

    private WorkingRoute WithCheapestBackup(RouteRequest request, SparePrices prices, WorkingRoute pair)
    {
        prices.WriteWeights(pair.Failures, weights);
        return pair with { Backup = search.Cheapest(request.ForBackup(), weights) ?? pair.Backup };
    }

    /// <summary>
    /// Extends a beginning unless its backups rule it out. Returns its pair and price if it is a whole route under the ceiling.
    /// </summary>
    private (WorkingRoute, double)? Expand(RouteRequest request, SparePrices prices, int index, double ceiling)
    {
        var beginning = beginnings[index];
        var route = RouteOf(index);
        var cutting = failures.AsSpan(0, problem.Failures.Cutting(route, failures));
        var (arrived, room) = (beginning.Node == request.Target, ceiling - beginning.Cost - toGo[beginning.Node]);
        prices.WriteWeights(cutting, weights);

        // While an earlier backup still fits in the room, no search could rule this beginning out.
        if (arrived || beginning.Backup is null || RouteSearch.Weigh(beginning.Backup, weights) >= room)
        {
            var found = search.Cheapest(request.ForBackup(), weights);
            beginning = beginning with { Backup = found, BackupPrice = found is null ? 0 : RouteSearch.Weigh(found, weights) };
        }

        if (beginning.Backup is not { } backup || beginning.BackupPrice >= room)
        {
            return null;
        }

        if (!arrived)
        {
            Extend(request, index, beginning, route);
        }

        return arrived && request.Allows(route, graph)
            ? (new WorkingRoute([.. route], beginning.Cost, [.. cutting], backup), beginning.Cost + beginning.BackupPrice) : null;
    }

    private void Start(RouteRequest request)
    {
        beginnings.Clear();
        open.Clear();
        beginnings.Add(new Beginning(request.Source, -1, -1, 0, 0, null));
        open.Enqueue(0, Distance(request));
    }

    private void Extend(RouteRequest request, int index, Beginning beginning, ReadOnlySpan<int> route)
    {
        foreach (var arc in graph.ArcsFrom(beginning.Node))
        {
            var (head, cost) = (graph.Head(arc), beginning.Cost + problem.ArcCosts[arc]);
            if (!Leaves(route, head) && (request.IsFree || MayFollow(request, route, arc)))
            {
                open.Enqueue(beginnings.Count, cost + toGo[head] + beginning.BackupPrice);
                beginnings.Add(beginning with { Node = head, Parent = index, Arc = arc, Cost = cost });
            }
        }
    }

    private bool MayFollow(RouteRequest request, ReadOnlySpan<int> route, int arc) =>
        request.Allows(arc, graph) && graph.LengthKm(route) + graph.LengthKm(Arc.Link(arc)) <= request.MaxKm + RouteRequest.KmTolerance;

    private bool Leaves(ReadOnlySpan<int> route, int node)
    {
        foreach (var arc in route)
        {
            if (graph.Tail(arc) == node)
            {
                return true;
            }
        }

        return false;
    }

    private ReadOnlySpan<int> RouteOf(int index)
    {
        var start = arcs.Length;
        for (; index > 0; index = beginnings[index].Parent)
        {
            arcs[--start] = beginnings[index].Arc;
        }

        return arcs.AsSpan(start);
    }

    /// <summary>The first arcs of a working route, with the best backup of these or of fewer arcs, and that backup's price then.</summary>
    private readonly record struct Beginning(int Node, int Parent, int Arc, double Cost, double BackupPrice, int[]? Backup);
}
