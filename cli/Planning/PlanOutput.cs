using System.CommandLine;
using Waveplan.Core;
using Waveplan.Formats;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary>Where plans go: to files, and to standard output as a summary or as JSON.</summary>
internal sealed class PlanOutput
{
    private readonly Option<string?> outPath = new("--out")
    {
        Description = "Write the plan to this file: JSON, or a table if it ends in .csv or .xlsx. With several files, a folder that gets one plan each.",
        HelpName = "PATH",
    };

    private readonly Option<bool> json = Flags.Json();

    public void AddTo(Command command)
    {
        command.Add(outPath);
        command.Add(json);
    }

    /// <summary>Refuses outputs that cannot be written, or that would replace an input or each other.</summary>
    public void Check(ParseResult parsed, string[] files, IEnumerable<string> otherInputs)
    {
        if (parsed.GetValue(outPath) is not { } path)
        {
            return;
        }

        if (files.Length > 1 && (File.Exists(path) || path.Length == 0))
        {
            throw new InvalidInputException(outPath.Name, $"\"{path}\" is not a folder. With several inputs, name a folder.");
        }

        if (files.GroupBy(file => PlanPath(path, files, file)).FirstOrDefault(same => same.Count() > 1) is { } clash)
        {
            throw new InvalidInputException(outPath.Name, $"{string.Join(" and ", clash)} would both be written to {clash.Key}.");
        }

        foreach (var file in files.Length == 1 || Directory.Exists(path) ? files : [])
        {
            OutputFile.Check(outPath.Name, PlanPath(path, files, file), files.Concat(otherInputs));
        }
    }

    public void Write(ParseResult parsed, string[] files, string file, Plan plan, Func<Plan, IEnumerable<(string Label, string Value)>> details)
    {
        if (parsed.GetValue(outPath) is { } path)
        {
            if (files.Length > 1)
            {
                Directory.CreateDirectory(path);
            }

            PlanFile.Write(PlanPath(path, files, file), plan);
        }

        if (parsed.GetValue(json))
        {
            using var standardOutput = Console.OpenStandardOutput();
            NativeJson.Write(plan, standardOutput);
        }
        else
        {
            PlanSummary.Print(file, plan, details(plan));
        }

        foreach (var note in plan.Notes)
        {
            Terminal.Note(note);
        }
    }

    /// <summary>The path itself for one file, or a file named after the input if the path is a folder.</summary>
    private static string PlanPath(string path, string[] files, string file) =>
        files.Length > 1 || Directory.Exists(path) ? Path.Combine(path, $"{Path.GetFileNameWithoutExtension(file)}.json") : path;
}
