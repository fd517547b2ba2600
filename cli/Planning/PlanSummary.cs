using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary>A plan in a few lines.</summary>
internal static class PlanSummary
{
    private const int MostListed = 8;
    private const int BusiestListed = 3;

    public static void Print(string title, Plan plan, IEnumerable<(string Label, string Value)> details)
    {
        Terminal.Result($"{title}: {Verdict(plan)}");
        Terminal.Result(plan.Task.Assign is null ? "Cost" : "Objective", Amount(plan.Objective, plan.Task));
        var scope = plan.IsComplete(plan.Task) ? "" : ", for the served lightpaths only";
        Terminal.Result("Bound", plan.Gap() is { } gap ? $"{plan.Bound:#,0.###} (gap {100 * gap:0.##} %){scope}" : "none");
        Terminal.Result("Lightpaths", $"{plan.Lightpaths.Count:N0} of {plan.Lightpaths.Count + plan.UnservedCount():N0} served");
        foreach (var (label, value) in details)
        {
            Terminal.Result(label, value);
        }

        List("Busiest links", BusiestLinks(plan));
        List("Unserved", [.. plan.Unserved.Select(entry =>
            $"{entry.Demand}{(entry.Count > 1 ? $" x {entry.Count}" : "")}: {entry.Detail}")]);
        List("Split by", [.. plan.SplitBy.Select(failure => failure.Describe())]);
        Terminal.Result("Search", $"{plan.Solver}, seed {plan.Seed}, {plan.SolveSeconds:0.###} s, {Ending(plan.StopReason)}");
    }

    /// <summary>A value in the unit of the task's objective.</summary>
    public static string Amount(double value, PlanningTask task) => task.CostsKm() ? $"{value:#,0.###} channel-km"
        : ((long)Math.Round(value)).Of(task.Maximises() ? "lightpath" : task.Assign is null ? "channel" : "wavelength");

    private static void List(string label, List<string> lines) => Terminal.Results(label, lines, MostListed, "--out or --json lists all");

    /// <summary>Links by the wavelengths in use on their fuller fibre.</summary>
    private static List<string> BusiestLinks(Plan plan)
    {
        var network = plan.Instance.Network;
        var oneWay = plan.Instance.IsOneWayFor(plan.Task);
        var links = network.Links.ToDictionary(link => link.Id);
        return
        [
            .. plan.Lightpaths.SelectMany(lightpath => lightpath.Routes())
                .SelectMany(route => route.Channels(oneWay))
                .Distinct().CountBy(channel => (channel.Link, channel.From))
                .OrderByDescending(fibre => fibre.Value).DistinctBy(fibre => fibre.Key.Link).Take(BusiestListed)
                .Select(fibre => (Link: links[fibre.Key.Link], Used: fibre.Value))
                .Select(entry => $"{entry.Link.Id} ({entry.Link.Source} - {entry.Link.Target}): " + (plan.Task.IgnoresWavelengthCount()
                    ? entry.Used.Of("wavelength")
                    : $"{entry.Used} of {network.WavelengthsOn(entry.Link).Of("wavelength")}")),
        ];
    }

    private static string Verdict(Plan plan) => plan.Status switch
    {
        Status.Optimal => "optimal (proven)",
        Status.Feasible => "feasible (valid, not proven best)",
        Status.Infeasible =>
            $"infeasible (proven: no {(plan.Task.Map is null ? "plan serves every demand" : "survivable mapping exists")})",
        _ => "unknown (no complete plan was found, and none is ruled out)",
    };

    private static string Ending(StopReason reason) => reason switch
    {
        StopReason.Proven => "ended with a proof",
        StopReason.TimeLimit => "ended at the time limit",
        StopReason.Cancelled => "interrupted",
        _ => "ran its course",
    };
}
