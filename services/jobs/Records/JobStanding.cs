using Waveplan.Core;
using Waveplan.Pipeline.V1;
using Waveplan.V1;

namespace Waveplan.Jobs;

/// <summary>
/// The best plan and the best bound of a job's runs. A bound holds only for plans of the same scope as the plan that came with it.
/// </summary>
internal static class JobStanding
{
    /// <summary>The run with the best plan; of equals, the one that stands first.</summary>
    public static RunRecord? BestRun(this JobRecord job) =>
        job.Runs.Where(run => run.Plan is not null).MinBy(run => run.Plan.Rank(job.Request.Task));

    public static double? Objective(this JobRecord job) =>
        Best(job.Runs.Where(run => run.Run.HasObjective).Select(run => (double?)run.Run.Objective), job.Request.Task);

    /// <summary>
    /// The best bound on plans that do all that the task requires. Only a run that has such a plan is sure to speak of them.
    /// </summary>
    public static double? Bound(this JobRecord job) =>
        Tightest(job.Runs.Where(run => run.Run is { HasObjective: true, HasBound: true }).Select(run => (double?)run.Run.Bound),
            job.Request.Task);

    /// <summary>The best bound that any run's plan gives for this one.</summary>
    public static double? BoundFor(this JobRecord job, PlanRecord plan) =>
        Tightest(job.Runs.Where(run => run.Plan?.Scope == plan.Scope).Select(run => BoundOf(run.Plan)), job.Request.Task);

    public static bool IsProven(this JobRecord job) =>
        job.BestRun()?.Plan is { Scope: "" } best && job.Bound() is { } bound && PlanStanding.Meet(best.Objective, bound);

    /// <summary>The status of the job's best plan, given all that its runs have proven.</summary>
    public static Status PlanStatus(this JobRecord job) => job.BestRun()?.Plan switch
    {
        null => Status.Unspecified,
        { Scope: "" } best => StatusOfComplete(best, job.BoundFor(best)),
        _ => job.Runs.Any(run => run.Run.Status == Status.Infeasible) ? Status.Infeasible : Status.Unknown,
    };

    /// <summary>Keeps a plan unless the run has a better one, as it may from an earlier attempt.</summary>
    public static void Offer(this RunRecord run, PlanRecord offered, Status status, PlanningTask task)
    {
        var rivals = new[] { offered.Clone(), run.Plan }.OfType<PlanRecord>().OrderBy(plan => plan.Rank(task)).ToList();
        run.Plan = rivals[0];
        if (Tightest(rivals.Where(plan => plan.Scope == run.Plan.Scope).Select(BoundOf), task) is { } bound)
        {
            run.Plan.Bound = bound;
        }

        run.Run.LightpathCount = run.Plan.LightpathCount;
        run.Run.Status = run.Plan is { Scope: "" } ? StatusOfComplete(run.Plan, BoundOf(run.Plan))
            : status == Status.Infeasible || run.Run.Status == Status.Infeasible ? Status.Infeasible
            : Status.Unknown;
    }

    /// <summary>Shows the objective and bound of the run's verified plan, and no more.</summary>
    public static void ShowPlan(this RunRecord run) =>
        run.Run.Show(run.Plan is { Scope: "" } ? run.Plan.Objective : null, BoundOf(run.Plan));

    /// <summary>Shows what a search says that it has reached, which may be ahead of the plans that it has sent.</summary>
    public static void ShowProgress(this RunRecord run, ReportRunRequest report, PlanningTask task)
    {
        var complete = run.Plan is { Scope: "" } ? run.Plan : null;
        var bound = report.HasBound && (report.HasObjective || complete is null) ? report.Bound : (double?)null;
        run.Run.Show(
            Best([report.HasObjective ? report.Objective : null, complete?.Objective], task), Tightest([bound, BoundOf(complete)], task));
    }

    public static double? BoundOf(PlanRecord? plan) => plan is { HasBound: true } ? plan.Bound : null;

    private static Status StatusOfComplete(PlanRecord plan, double? bound) =>
        bound is { } proven && PlanStanding.Meet(plan.Objective, proven) ? Status.Optimal : Status.Feasible;

    private static (int, int, double) Rank(this PlanRecord plan, PlanningTask task) =>
        PlanStanding.Rank(plan.LightpathCount, plan.SplitCount, plan.Objective, task);

    private static double? Best(IEnumerable<double?> objectives, PlanningTask task) =>
        task.Maximises() ? objectives.Max() : objectives.Min();

    private static double? Tightest(IEnumerable<double?> bounds, PlanningTask task) => task.Maximises() ? bounds.Min() : bounds.Max();

    private static void Show(this Run run, double? objective, double? bound)
    {
        run.ClearObjective();
        run.ClearBound();
        if (objective is { } best)
        {
            run.Objective = best;
        }

        if (bound is { } proven)
        {
            run.Bound = proven;
        }
    }
}
