using System.CommandLine;
using System.Text.Json.Nodes;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary><c>waveplan verify</c>.</summary>
internal sealed class VerifyCommand : Command
{
    private const int MostListed = 50;

    private readonly Argument<string> file = new("PLAN") { Description = "A plan, as map, protect or assign wrote it." };
    private readonly Option<bool> json = Flags.Json();

    public VerifyCommand() : base("verify", "Check all that a plan claims, and play every failure against it.")
    {
        Add(file);
        Add(json);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(file);
        var plan = InputFiles.LoadPlan(path);
        var faults = PlanVerifier.Verify(plan);
        var shortfalls = Shortfalls(plan).ToList();
        var failures = plan.Task.Assign is null ? new FailureModel(new FibreGraph(plan.Instance.Network), plan.Task.HasNodeFailures()).Count : 0;
        if (parsed.GetValue(json))
        {
            Terminal.Json(new JsonObject
            {
                ["valid"] = faults.Count == 0,
                ["complete"] = shortfalls.Count == 0,
                ["failuresPlayed"] = failures,
                ["withoutBackup"] = new JsonArray([.. Exposed(plan)]),
                ["faults"] = new JsonArray([.. faults]),
                ["shortfalls"] = new JsonArray([.. shortfalls]),
            });
        }
        else
        {
            Terminal.Result($"{path}: {(faults.Count > 0 ? "not valid" : shortfalls.Count > 0 ? "as it claims, but short of its task" : "valid")}");
            Terminal.Result("Checked", $"{plan.Lightpaths.Count:N0} lightpaths{(failures > 0 ? $" against {failures:N0} single failures" : "")}");
            Terminal.Results("No backup", Exposed(plan), MostListed, "the plan lists all");
            Terminal.Results("Faults", faults, MostListed, "--json lists all");
            Terminal.Results("Shortfalls", shortfalls, MostListed, "--json lists all");
        }

        return faults.Count + shortfalls.Count == 0 ? ExitStatus.Done : ExitStatus.Shortfall;
    }

    /// <summary>The lightpaths of a live domain's export that the next failure may take down. They are true to it, so no fault.</summary>
    private static List<string> Exposed(Plan plan) => plan.Live is null ? [] :
    [
        .. plan.Lightpaths.Where(lightpath => lightpath.Backup is null)
            .CountBy(lightpath => lightpath.State == ConnectionState.Up ? "asked for no backup" : LiveText.Word(lightpath.State))
            .Select(kind => $"{kind.Value:N0} {kind.Key}"),
    ];

    /// <summary>What the plan owns up to leaving undone.</summary>
    private static IEnumerable<string> Shortfalls(Plan plan) =>
        plan.Unserved.Where(_ => !plan.Task.Maximises()).Select(entry => $"{entry.Demand} is unserved: {entry.Detail}")
            .Concat(plan.SplitBy.Select(failure => $"a failure of {failure.Describe()} splits the IP network"));
}
