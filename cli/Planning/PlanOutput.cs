using System.CommandLine;
using Waveplan.Core;
using Waveplan.Formats;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary>Where plans go: to files, and to standard output as a summary or as JSON.</summary>
internal sealed class PlanOutput
{
    private readonly OutputOption plans = new("--out", "PATH", [".json", ".csv", ".xlsx"],
        "Write the plan to this file: JSON, or a table if it ends in .csv or .xlsx. With several files, a folder that gets one plan each.");

    private readonly OutputOption reports = new("--report", "PAGE.html", [".html"],
        "Write the plan as a self-contained web page. With several files, a folder that gets one page each.");

    private readonly Option<bool> json = Flags.Json();

    public IReadOnlyList<Option> All => [plans.Option, reports.Option, json];

    /// <summary>Refuses outputs that cannot be written, or that would replace an input or each other.</summary>
    public void Check(ParseResult parsed, string[] files, IEnumerable<string> otherInputs)
    {
        plans.Check(parsed, files, otherInputs);
        reports.Check(parsed, files, otherInputs);
        if (plans.PathFor(parsed, files, files[0]) is { } plan && reports.PathFor(parsed, files, files[0]) is { } page
            && Path.GetFullPath(plan) == Path.GetFullPath(page))
        {
            throw new InvalidInputException(reports.Option.Name, $"\"{page}\" is where --out writes the plan. Choose another name.");
        }
    }

    public void Write(ParseResult parsed, string[] files, string file, Plan plan, IEnumerable<(string Label, string Value)> details)
    {
        plans.Write(parsed, files, file, path => PlanFile.Write(path, plan));
        if (parsed.GetValue(json))
        {
            using var standardOutput = Console.OpenStandardOutput();
            NativeJson.Write(plan, standardOutput);
        }
        else
        {
            PlanSummary.Print(file, plan, details);
        }

        foreach (var note in plan.Notes)
        {
            Terminal.Note(note);
        }

        reports.Write(parsed, files, file, path => ReportFile.Write(path, plan));
    }
}
