using Waveplan.V1;

namespace Waveplan.Core;

/// <summary>How plans stand against bounds and against each other.</summary>
internal static class PlanStanding
{
    /// <summary>Whether two objectives or bounds differ by no more than rounding.</summary>
    public static bool Meet(double a, double b) => Math.Abs(a - b) <= 1e-7 * Math.Max(Math.Abs(a), Math.Abs(b));

    /// <summary>Records what is proven, and sets the status that follows.</summary>
    public static void Settle(this Plan plan, PlanningTask task, double? bound, bool provenInfeasible)
    {
        var met = bound is { } proven && Meet(proven, plan.Objective);
        plan.ClearBound();
        if (bound is { } value)
        {
            plan.Bound = met ? plan.Objective : Math.Round(value, 9);
        }

        plan.Status = plan.IsComplete(task) ? met ? Status.Optimal : Status.Feasible
            : provenInfeasible ? Status.Infeasible : Status.Unknown;
    }

    /// <summary>
    /// Whether a plan beats another for the same task: first on lightpaths served, then on splitting failures, then on objective.
    /// </summary>
    public static bool IsBetterThan(this Plan plan, Plan other, PlanningTask task) => Rank(plan, task).CompareTo(Rank(other, task)) < 0;

    /// <summary>A key that sorts better plans first.</summary>
    public static (int, int, double) Rank(int lightpaths, int splits, double objective, PlanningTask task) =>
        (-lightpaths, splits, task.Maximises() ? -objective : objective);

    private static (int, int, double) Rank(Plan plan, PlanningTask task) =>
        Rank(plan.Lightpaths.Count, plan.SplitBy.Count, plan.Objective, task);
}
