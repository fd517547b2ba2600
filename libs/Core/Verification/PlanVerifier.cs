using Waveplan.V1;

namespace Waveplan.Core;

/// <summary>Confirms all that a plan claims. It works on the messages alone, and shares no bookkeeping with the solvers.</summary>
public static class PlanVerifier
{
    /// <summary>Every fault of a plan against the instance and task that it holds; none if the plan is what it says it is.</summary>
    /// <remarks>A plan that owns up to unserved demands or splitting failures has no fault.</remarks>
    /// <exception cref="InvalidInputException">The plan's instance or task is missing or invalid.</exception>
    public static IReadOnlyList<string> Verify(Plan plan)
    {
        var instance = plan.Instance ?? throw new InvalidInputException("instance", "the plan does not hold the instance that it answers.");
        InvalidInputException.ThrowIfAny(
            [.. InstanceValidator.Validate(instance).Select(error => error with { Where = $"instance.{error.Where}" })]);
        InvalidInputException.ThrowIfAny(TaskValidator.Validate(plan.Task, instance));
        return Faults(plan, instance, plan.Task, isLive: plan.Live is not null);
    }

    /// <summary>Every fault of a plan against a valid instance and task. A solver's plan is never live, whatever it says.</summary>
    internal static IReadOnlyList<string> Faults(Plan plan, Instance instance, PlanningTask task, bool isLive = false)
    {
        List<string> faults = [];
        var demands = instance.Demands.ToDictionary(demand => demand.Id);
        var routes = new RouteAudit(plan, instance, task, faults);
        var channels = new ChannelAudit(faults);
        var live = isLive ? new LiveAudit(plan, routes, channels, faults) : null;
        List<(Demand Demand, HashSet<Risk> CutBy)> lit = [];
        foreach (var lightpath in plan.Lightpaths)
        {
            if (!demands.TryGetValue(lightpath.Demand, out var demand))
            {
                faults.Add($"a lightpath serves \"{lightpath.Demand}\", which is no demand.");
            }
            else if (routes.Follow(demand, lightpath.Working, working: true) is { } working)
            {
                channels.Take(working, neededOn: null);
                lit.Add((demand, working.CutBy));
                if (live is null)
                {
                    CheckBackup(demand, lightpath, working, task, routes, channels, faults);
                }
                else
                {
                    live.Check(demand, lightpath, working);
                }
            }
        }

        CheckCounts(plan, demands, faults);
        CheckSplits(plan, task.Map is null ? [] : SplitAudit.Splitting(instance, lit, task.HasNodeFailures()), faults);
        CheckClaims(plan, task, Objective(plan, task, channels.Used), faults);
        return faults;
    }

    /// <summary>Holds a backup against the route that it protects, and against the other holders of its channels.</summary>
    internal static void TakeBackup(
        Demand demand, FollowedRoute backup, FollowedRoute working, Scheme scheme, ChannelAudit channels, List<string> faults)
    {
        faults.AddRange(backup.CutBy.Where(working.CutBy.Contains).Take(1)
            .Select(risk => $"a failure of {risk} cuts both routes of {demand.Id}."));
        channels.Take(backup, scheme == Scheme.Dedicated ? null : working.CutBy);
    }

    private static void CheckBackup(
        Demand demand, Lightpath lightpath, FollowedRoute working, PlanningTask task, RouteAudit routes, ChannelAudit channels,
        List<string> faults)
    {
        if (lightpath.Scheme != default || lightpath.State != default || lightpath.Detour is not null)
        {
            faults.Add($"{demand.Id} has a scheme, state or detour of its own, which only the export of a live domain may have.");
        }

        if (task.Protect is null)
        {
            if (lightpath.Backup is not null)
            {
                faults.Add($"{demand.Id} has a backup, which this task does not call for.");
            }
        }
        else if (routes.Follow(demand, lightpath.Backup, working: false) is { } backup)
        {
            TakeBackup(demand, backup, working, task.Protect.Scheme, channels, faults);
        }
    }

    private static void CheckCounts(Plan plan, Dictionary<string, Demand> demands, List<string> faults)
    {
        var counted = plan.Lightpaths.CountBy(lightpath => lightpath.Demand).ToDictionary(entry => entry.Key, entry => (long)entry.Value);
        foreach (var entry in plan.Unserved)
        {
            counted[entry.Demand] = counted.GetValueOrDefault(entry.Demand) + entry.Count;
            if (!demands.ContainsKey(entry.Demand) || entry.Count < 1 || entry.Reason == Reason.Unspecified)
            {
                faults.Add($"the unserved entry for \"{entry.Demand}\" needs a known demand, a count above 0 and a reason.");
            }
        }

        faults.AddRange(demands.Values.Where(demand => counted.GetValueOrDefault(demand.Id) != demand.Lightpaths()).Select(demand =>
            $"{demand.Id} asks for {demand.Lightpaths().Of("lightpath")}, "
            + $"but served and unserved add up to {counted.GetValueOrDefault(demand.Id)}."));
    }

    private static void CheckSplits(Plan plan, List<Risk> splitting, List<string> faults)
    {
        var listed = plan.SplitBy.Select(Risk.Of).ToList();
        faults.AddRange(
            splitting.Except(listed).Select(risk => $"a failure of {risk} splits the IP network, and splitBy does not list it."));
        faults.AddRange(listed.Except(splitting).Select(risk => $"splitBy lists {risk}, whose failure does not split the IP network."));
    }

    private static double Objective(Plan plan, PlanningTask task, IEnumerable<Channel> used) =>
        task.Maximises() ? plan.Lightpaths.Count
        : task.Assign is not null ? used.Select(channel => channel.Wavelength).DefaultIfEmpty().Max()
        : used.Sum(channel => task.CostsKm() ? channel.LengthKm : 1);

    private static void CheckClaims(Plan plan, PlanningTask task, double objective, List<string> faults)
    {
        var tolerance = 1e-6 * objective;
        if (!(Math.Abs(plan.Objective - objective) <= tolerance))
        {
            faults.Add($"the plan claims an objective of {plan.Objective}, and its lightpaths give {objective}.");
        }

        var slack = task.Maximises() ? plan.Bound - objective : objective - plan.Bound;
        if (plan.HasBound && !(slack >= -tolerance))
        {
            faults.Add($"the bound {plan.Bound} is on the wrong side of the objective {objective}.");
        }

        if (plan.Status == Status.Optimal && !(plan.HasBound && slack <= tolerance))
        {
            faults.Add("the status is optimal, but the objective does not meet a bound.");
        }

        var complete = plan.IsComplete(task);
        if (complete ? plan.Status is not (Status.Optimal or Status.Feasible) : plan.Status is not (Status.Infeasible or Status.Unknown))
        {
            var status = plan.Status.ToString().ToLowerInvariant();
            faults.Add($"the status is {status}, but the plan does {(complete ? "" : "not do ")}all that its task requires.");
        }
    }
}
