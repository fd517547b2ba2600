using System.CommandLine;
using System.Diagnostics;
using System.IO.Enumeration;
using Waveplan.Core;
using Waveplan.Exact;
using Waveplan.Formats;
using Waveplan.V1;

namespace Waveplan.Benchmarks;

/// <summary>A benchmark over a folder of instances: its common options, and solving with every plan checked.</summary>
internal abstract class Suite : Command
{
    private readonly Argument<DirectoryInfo> folder =
        new Argument<DirectoryInfo>("FOLDER") { Description = "The instances." }.AcceptExistingOnly();
    private readonly Option<string> only =
        new("--only") { Description = "File name patterns, with commas.", DefaultValueFactory = _ => "*" };
    private readonly Option<double> timeLimit = new("--time-limit") { Description = "Seconds for each instance." };
    private readonly Option<int> threads = new("--threads") { DefaultValueFactory = _ => Environment.ProcessorCount };
    private readonly Option<int> seed = new("--seed") { DefaultValueFactory = _ => 1 };
    private readonly Option<FileInfo?> checker =
        new("--checker") { Description = "An independent check_plan.py that each plan must also pass." };

    protected Suite(string name, string description, double seconds) : base(name, description)
    {
        timeLimit.DefaultValueFactory = _ => seconds;
        Add(folder);
        foreach (var option in (Option[])[only, timeLimit, threads, seed, checker])
        {
            Add(option);
        }

        SetAction(parsed =>
        {
            Run(parsed);
            Console.WriteLine($"\nPeak memory of the whole run: {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB");
        });
    }

    public static Instance Read(string path) => InstanceReader.Read(new InputFile(path, File.ReadAllBytes(path))).Instance;

    /// <summary>Prints the head of a Markdown table.</summary>
    public static void Header(params string[] columns)
    {
        Row(columns);
        Row([.. columns.Select(_ => "---")]);
    }

    public static void Row(params object?[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    protected abstract void Run(ParseResult parsed);

    /// <summary>The folder's files with the given extension that <c>--only</c> lets through, by name.</summary>
    protected IEnumerable<string> Files(ParseResult parsed, string extension) =>
        parsed.GetRequiredValue(folder).EnumerateFiles($"*{extension}")
            .Where(file => parsed.GetRequiredValue(only).Split(',').Any(pattern =>
                FileSystemName.MatchesSimpleExpression(pattern, file.Name)))
            .Select(file => file.FullName).Order(StringComparer.Ordinal);

    /// <summary>The rows of a plain CSV file of figures in the folder, each by column name; none if there is no such file.</summary>
    protected List<Dictionary<string, string>> Figures(ParseResult parsed, string name)
    {
        var path = Path.Combine(parsed.GetRequiredValue(folder).FullName, name);
        var lines = File.Exists(path) ? File.ReadAllLines(path).Select(line => line.Split(',')).ToList() : [];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    /// <summary>The common options, for a solver with parameters such as <c>k=15</c>.</summary>
    protected SolveOptions OptionsOf(ParseResult parsed, string solver = "auto", params string[] parameters) => new()
    {
        Solver = solver,
        TimeLimit = TimeSpan.FromSeconds(parsed.GetValue(timeLimit)),
        Threads = parsed.GetValue(threads),
        Seed = parsed.GetValue(seed),
        Parameters = parameters.Select(word => word.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]),
    };

    /// <summary>The independent checker's script, if one is given.</summary>
    protected string? Checker(ParseResult parsed) => parsed.GetValue(checker)?.FullName;

    /// <summary>A plan that has passed the verifier, and the independent checker if one is given.</summary>
    protected Plan Solve(ParseResult parsed, Instance instance, PlanningTask task, SolveOptions options)
    {
        GC.Collect();
        var plan = Planner.Solve(instance, task, options);
        if (Checker(parsed) is { } script)
        {
            IndependentChecker.Confirm(script, plan);
        }

        return plan;
    }
}
