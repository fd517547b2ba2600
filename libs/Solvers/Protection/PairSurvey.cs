using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Solvers.Protection;

/// <summary>What every solver learns first: for each demand one pair of disjoint routes, or the obstacle that leaves it unserved.</summary>
internal sealed class PairSurvey
{
    /// <summary>The rest of the time is left for lighting the pairs that were found.</summary>
    private const double TimeShare = 0.7;

    private static readonly Obstacle NotReached = new(Reason.SearchStopped, "the search stopped before it reached this demand");
    private static readonly Obstacle Crowded = new(Reason.NoSpectrum, "it has disjoint routes, but no wavelengths were left for both");

    private readonly WorkingRoute?[] pairs;
    private readonly Obstacle?[] obstacles;

    public PairSurvey(Problem problem, SolverRun run)
    {
        Problem = problem;
        LinkCost = problem.ArcCosts.Where(cost => cost > 0).DefaultIfEmpty(1).Average();
        (pairs, obstacles) = (new WorkingRoute?[problem.Requests.Length], new Obstacle?[problem.Requests.Length]);
        var stop = run.Stop.Within(run.Stop.Remaining * TimeShare);
        Crew.Share(pairs.Length, run.Threads, () => new RoutePairing(problem), (pairing, demand) =>
            (pairs[demand], obstacles[demand]) = stop.Reached ? (null, NotReached) : pairing.AnyPair(demand, stop));
        Lightpaths = [.. Enumerable.Range(0, problem.LightpathCount).Where(lightpath => pairs[problem.DemandOf[lightpath]] is not null)];
        Demands = [.. Lightpaths.Select(lightpath => problem.DemandOf[lightpath]).Distinct()];
    }

    public Problem Problem { get; }

    /// <summary>Whether backups may share channels.</summary>
    public bool Shares => Problem.Task.Protect.Scheme != Scheme.Dedicated;

    /// <summary>What a channel on a typical link costs; above 0.</summary>
    public double LinkCost { get; }

    /// <summary>The lightpaths that have a pair of routes.</summary>
    public int[] Lightpaths { get; }

    /// <summary>The demands of <see cref="Lightpaths"/>.</summary>
    public int[] Demands { get; }

    /// <summary>Whether every demand has a pair or a proof that there is none.</summary>
    public bool IsComplete => Array.TrueForAll(obstacles, obstacle => obstacle is not { IsProven: false });

    /// <summary>The pair of one of <see cref="Demands"/>.</summary>
    public WorkingRoute PairOf(int demand) =>
        pairs[demand] ?? throw new ArgumentException("The demand has no pair of routes.", nameof(demand));

    /// <summary>Whether the layout serves every lightpath that has a pair of routes.</summary>
    public bool IsFull(Layout layout) => layout.Score.Served == Lightpaths.Length;

    /// <param name="layout">The lightpaths.</param>
    /// <param name="bound">One that holds for the lightpaths that the layout serves.</param>
    /// <param name="overloaded">Whether it is proven that the wavelengths cannot carry all lightpaths.</param>
    public Plan ToPlan(Layout layout, double? bound = null, bool overloaded = false)
    {
        var builder = new PlanBuilder(Problem);
        foreach (var (demand, placement) in Problem.DemandOf.Zip(layout.Placements))
        {
            if (placement is not null)
            {
                builder.Serve(demand, placement.Working.Arcs, placement.WorkingWavelengths, placement.Backup, placement.BackupWavelengths);
                continue;
            }

            var obstacle = obstacles[demand] ?? (layout.CutShort ? NotReached : Crowded);
            builder.Leave(demand, obstacle.Reason, obstacle.Detail);
        }

        var isInfeasible = overloaded || Problem.DemandOf.Any(demand => obstacles[demand] is { IsProven: true });
        return builder.Build(layout.Score.Cost, bound, isInfeasible);
    }
}
