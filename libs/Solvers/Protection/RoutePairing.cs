using Waveplan.Core;

namespace Waveplan.Solvers.Protection;

/// <summary>Gives working routes their cheapest backups. Each thread needs its own.</summary>
internal sealed class RoutePairing(Problem problem)
{
    private readonly DisjointPairs finder = new(problem.Graph, problem.Failures);
    private readonly int[] scratch = new int[problem.Failures.Count];

    public (WorkingRoute? Pair, Obstacle? Obstacle) AnyPair(int demand, StopRule stop)
    {
        var (pair, obstacle) = finder.Find(problem.Requests[demand], problem.ArcCosts, stop);
        return (pair is null ? null : Join(pair.Working, pair.Backup), obstacle);
    }

    /// <summary>The route with its cheapest backup, or null if it has none.</summary>
    public WorkingRoute? WithBackup(int demand, int[] route) =>
        finder.BackupFor(problem.Requests[demand], problem.ArcCosts, route) is { } backup ? Join(route, backup) : null;

    public WorkingRoute Join(int[] route, int[] backup) =>
        new(route, RouteSearch.Weigh(route, problem.ArcCosts), scratch[..problem.Failures.Cutting(route, scratch)], backup);
}
