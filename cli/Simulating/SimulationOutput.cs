using System.CommandLine;
using System.Text;
using Waveplan.Core;

namespace Waveplan.Cli;

/// <summary>The options that say where a simulation's results go.</summary>
internal sealed class SimulationOutput
{
    private readonly Option<bool> json = Flags.Json();
    private readonly Option<bool> csv = Flags.Switch("--csv", "Print the result as CSV.");
    private readonly Option<string?> points =
        Flags.Text("--out", "PATH", "Write the result: as CSV if the name ends in .csv, or else as JSON.");
    private readonly Option<string?> plot = Flags.Text("--plot", "PLOT.svg", "Draw blocking against load.");
    private readonly Option<string?> report = Flags.Text("--report", "PAGE.html", "Write the plot and the table as one page.");

    public Option<string?> Log { get; } = Flags.Text("--log", "FILE", "Write a JSON line for each request, with its lightpaths.");

    public IReadOnlyList<Option> All => [json, csv, points, plot, report, Log];

    /// <summary>Refuses outputs that cannot be written, or that would replace an input or each other.</summary>
    public void Check(ParseResult parsed, int pointCount, List<string> inputs)
    {
        (bool Holds, Option Option, string Fault)[] faults =
        [
            (parsed.GetValue(json) && parsed.GetValue(csv), csv, "it cannot go with --json. Give one of them, and --out for the other."),
            (parsed.GetValue(Log) is not null && pointCount > 1, Log, "a log follows one run. Give one policy and one load."),
            (parsed.GetValue(plot) is { } name && PlanFile.Extension(name) is not ("" or ".svg"), plot,
                "the plot is an SVG file. End its name in .svg."),
        ];
        InvalidInputException.ThrowIfAny(
            [.. faults.Where(entry => entry.Holds).Select(entry => new InputError(entry.Option.Name, entry.Fault))]);
        Dictionary<string, string> written = [];
        foreach (var option in (Option<string?>[])[points, plot, report, Log])
        {
            if (parsed.GetValue(option) is { } path)
            {
                OutputFile.Check(option.Name, path, inputs);
                if (option == points && OutputFile.PromisesOther(path, ".json", ".csv"))
                {
                    Terminal.Note($"{path} will hold JSON, whatever its name says. End the name in .csv for a spreadsheet.");
                }

                if (!written.TryAdd(Path.GetFullPath(path), option.Name))
                {
                    throw new InvalidInputException(
                        option.Name, $"{written[Path.GetFullPath(path)]} writes \"{path}\" too. Choose another name.");
                }
            }
        }
    }

    /// <summary>Prints first, so that a file that cannot be written does not lose the figures.</summary>
    public void Write(ParseResult parsed, SimulationResult result)
    {
        if (parsed.GetValue(json) || parsed.GetValue(csv))
        {
            Console.Out.WriteLine(parsed.GetValue(json) ? result.ToJson() : result.ToCsv());
        }
        else
        {
            PrintTable(result);
        }

        Save(points, path => PlanFile.Extension(path) == ".csv" ? result.ToCsv() : result.ToJson());
        Save(plot, _ => BlockingPlot.Svg(result));
        Save(report, _ => BlockingPlot.Page(result));

        void Save(Option<string?> option, Func<string, string> content)
        {
            if (parsed.GetValue(option) is { } path)
            {
                OutputFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(content(path) + "\n")));
            }
        }
    }

    /// <summary>The first and last columns are words, and the rest are numbers.</summary>
    private static void PrintTable(SimulationResult result)
    {
        var rows = result.Table();
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToList();
        Terminal.Result(result.Title);
        foreach (var row in rows)
        {
            var cells = row.Select((cell, column) =>
                column == 0 || column == row.Length - 1 ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]));
            Terminal.Result($"  {string.Join("  ", cells)}".TrimEnd());
        }
    }
}
