using System.CommandLine;
using System.Text.Json.Nodes;
using Google.Protobuf;
using Waveplan.Core;
using Waveplan.Reports;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary><c>waveplan verify</c>.</summary>
internal sealed class VerifyCommand : Command
{
    private const int MostListed = 50;

    private static JsonFormatter WithZeros => new(JsonFormatter.Settings.Default.WithFormatDefaultValues(true));

    private readonly Argument<string> file = Flags.PlanFile();
    private readonly Option<bool> json = Flags.Json();
    private readonly CutOptions cuts = new();

    public VerifyCommand()
        : base("verify", "Check all that a plan claims, play every failure against it, and find its worst pairs of failures.")
    {
        Add(file);
        this.AddAll([json, .. cuts.All]);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(file);
        var plan = InputFiles.LoadPlan(path);
        var faults = PlanVerifier.Verify(plan);
        var shortfalls = Shortfalls(plan).ToList();
        var failures = plan.Task.Assign is not null ? 0
            : new FailureModel(new FibreGraph(plan.Instance.Network), plan.Task.HasNodeFailures()).Count;
        var resilience = faults.Count == 0 ? ResilienceAnalysis.Of(plan, cuts.Read(parsed)) : null;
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
                ["resilience"] = resilience is null ? null : JsonNode.Parse(WithZeros.Format(resilience)),
            });
        }
        else
        {
            var verdict = faults.Count > 0 ? "not valid" : shortfalls.Count > 0 ? "as it claims, but short of its task" : "valid";
            var played = failures > 0 ? $" against {failures.Of("single failure")}" : "";
            Terminal.Result($"{path}: {verdict}");
            Terminal.Result("Checked", plan.Lightpaths.Count.Of("lightpath") + played);
            Terminal.Results("No backup", Exposed(plan), MostListed, "the plan lists all");
            Terminal.Results("Faults", faults, MostListed, "--json lists all");
            Terminal.Results("Shortfalls", shortfalls, MostListed, "--json lists all");
            if (resilience is not null)
            {
                ResilienceSummary.Print(plan, resilience);
            }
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
