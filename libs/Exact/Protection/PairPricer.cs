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
    private readonly List<Beginning> beginnings = [];
    private readonly PriorityQueue<int, double> open = new();
    private readonly double[] weights = new double[problem.Graph.ArcCount];
    private readonly int[] arcs = new int[problem.Graph.NodeCount];
    private readonly int[] failures = new int[problem.Failures.Count];
    private double[] toGo = [];
    private int toGoTarget = -1;

    /// <summary>A lower bound on the price of any pair, and the cheapest pair found, which is the known one unless another beats it.</summary>
    public (double Bound, WorkingRoute Pair) Cheapest(RouteRequest request, SparePrices prices, WorkingRoute known, int mostSteps, StopRule stop)
    {
        var (best, lowest, backupRules) = (known, prices.Of(known), request.ForBackup());
        Start(request);
        for (var step = 0; open.TryDequeue(out var index, out var bound) && bound < lowest * (1 - Tolerance); step++)
        {
            if (step >= mostSteps || (step % 16 == 15 && stop.Reached))
            {
                return (bound, best);
            }

            var beginning = beginnings[index];
            var route = RouteOf(index);
            var cutting = failures.AsSpan(0, problem.Failures.Cutting(route, failures));
            var (arrived, room) = (beginning.Node == request.Target, lowest - beginning.Cost - toGo[beginning.Node]);
            prices.WriteWeights(cutting, weights);

            // While an earlier backup still fits in the room, no search could rule this beginning out.
            if (arrived || beginning.Backup is null || RouteSearch.Weigh(beginning.Backup, weights) >= room)
            {
                var backup = search.Cheapest(backupRules, weights);
                beginning = beginning with { Backup = backup, BackupPrice = backup is null ? double.PositiveInfinity : RouteSearch.Weigh(backup, weights) };
            }

            if (beginning.BackupPrice < room && !arrived)
            {
                Extend(request, index, beginning, route);
            }
            else if (beginning is { Backup: { } backup } && beginning.BackupPrice < room - (lowest * Tolerance) && request.Allows(route, graph))
            {
                (best, lowest) = (new WorkingRoute([.. route], beginning.Cost, [.. cutting], backup), beginning.Cost + beginning.BackupPrice);
            }
        }

        return (lowest, best);
    }

    private void Start(RouteRequest request)
    {
        if (toGoTarget != request.Target)
        {
            (toGo, toGoTarget) = (paths.DistancesFrom(request.Target, problem.ArcCosts), request.Target);
        }

        beginnings.Clear();
        open.Clear();
        beginnings.Add(new Beginning(request.Source, -1, -1, 0, 0, null));
        open.Enqueue(0, toGo[request.Source]);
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
