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
        Terminal.Result(plan.Task.Assign is null ? "Cost" : "Objective", $"{plan.Objective:#,0.###} {Unit(plan.Task)}");
        var scope = plan.IsComplete(plan.Task) ? "" : ", for the served lightpaths only";
        Terminal.Result("Bound", plan.Gap() is { } gap ? $"{plan.Bound:#,0.###} (gap {100 * gap:0.##} %){scope}" : "none");
        Terminal.Result("Lightpaths", $"{plan.Lightpaths.Count:N0} of {plan.Lightpaths.Count + plan.Unserved.Sum(entry => entry.Count):N0} served");
        foreach (var (label, value) in details)
        {
            Terminal.Result(label, value);
        }

        List("Busiest links", BusiestLinks(plan));
        List("Unserved", [.. plan.Unserved.Select(entry => $"{entry.Demand}{(entry.Count > 1 ? $" x {entry.Count}" : "")}: {entry.Detail}")]);
        List("Split by", [.. plan.SplitBy.Select(failure => failure.Describe())]);
        Terminal.Result("Search", $"{plan.Solver}, seed {plan.Seed}, {plan.SolveSeconds:0.###} s, {Ending(plan.StopReason)}");
    }

    private static void List(string label, List<string> lines) => Terminal.Results(label, lines, MostListed, "--out or --json lists all");

    /// <summary>Links by the wavelengths in use on their fuller fibre.</summary>
    private static List<string> BusiestLinks(Plan plan)
    {
        var network = plan.Instance.Network;
        var oneWay = plan.Instance.OneWay && plan.Task.Map is null;
        var links = network.Links.ToDictionary(link => link.Id);
        return
        [
            .. plan.Lightpaths.SelectMany(lightpath => new[] { lightpath.Working, lightpath.Backup }.OfType<Route>())
                .SelectMany(route => route.Links.Select((id, hop) => (Link: id, From: oneWay ? route.Nodes[hop] : "", route.Wavelengths[hop])))
                .Distinct().CountBy(channel => (channel.Link, channel.From))
                .OrderByDescending(fibre => fibre.Value).DistinctBy(fibre => fibre.Key.Link).Take(BusiestListed)
                .Select(fibre => (Link: links[fibre.Key.Link], Used: fibre.Value))
                .Select(entry => $"{entry.Link.Id} ({entry.Link.Source} - {entry.Link.Target}): {entry.Used}"
                    + (plan.Task.IgnoresWavelengthCount() ? " wavelengths" : $" of {network.WavelengthsOn(entry.Link)} wavelengths")),
        ];
    }

    private static string Unit(PlanningTask task) =>
        task.Maximises() ? "lightpaths" : task.Assign is not null ? "wavelengths" : task.CostsKm() ? "channel-km" : "channels";

    private static string Verdict(Plan plan) => plan.Status switch
    {
        Status.Optimal => "optimal (proven)",
        Status.Feasible => "feasible (valid, not proven best)",
        Status.Infeasible => $"infeasible (proven: no {(plan.Task.Map is null ? "plan serves every demand" : "survivable mapping exists")})",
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
