using System.CommandLine;
using System.Globalization;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Benchmarks;

/// <summary>Shared protection by <c>auto</c>, or by the published algorithms, against the folder's reference figures.</summary>
internal sealed class ProtectSuite : Suite
{
    private static readonly PlanningTask Protect = new() { Protect = new ProtectTask() };

    private readonly Option<bool> published = new("--published") { Description = "Run eda and greedy with restarts, not auto." };
    private readonly Option<int> moves = new("--moves") { Description = "The moves of auto, for runs that repeat." };

    public ProtectSuite() : base("protect", "Shared protection against reference.csv.", seconds: 10)
    {
        Add(published);
        Add(moves);
    }

    protected override void Run(ParseResult parsed)
    {
        var figures = Figures(parsed, "reference.csv").ToDictionary(row => row["instance"]);
        var (column, papers) = parsed.GetValue(published) ? ("paper_eda", true) : ("reference", false);
        Header(papers
            ? ["Instance", column, "eda", "Against it", "greedy with restarts", "Evaluations per CPU second", "CPU seconds"]
            : ["Instance", column, "auto", "Against it", "Bound", "Bound / cost", "CPU seconds"]);
        (double Reference, double Cost, double Other) sum = default;
        foreach (var file in Files(parsed, ".json"))
        {
            var (name, instance) = (Path.GetFileNameWithoutExtension(file), Read(file));
            var reference = figures.TryGetValue(name, out var row) ? double.Parse(row[column], CultureInfo.InvariantCulture) : double.NaN;
            var started = Environment.CpuUsage.TotalTime;
            var plan = Complete(parsed, instance, papers ? OptionsOf(parsed, "eda") : With("auto", "moves", parsed.GetValue(moves)));
            var seconds = (Environment.CpuUsage.TotalTime - started).TotalSeconds;
            var greedy = With("greedy", "restarts", 1_000_000_000) with { TimeLimit = TimeSpan.FromSeconds(plan.SolveSeconds) };
            var other = papers ? Complete(parsed, instance, greedy).Objective : plan.Bound;
            Print(name, reference, plan.Objective, other, papers ? $"{plan.Statistics["evaluations"] / seconds:N0}" : null, $"{seconds:0.0}");
            sum = (sum.Reference + reference, sum.Cost + plan.Objective, sum.Other + other);
        }

        Print("Sum", sum.Reference, sum.Cost, sum.Other, papers ? "" : null, "");

        SolveOptions With(string solver, string parameter, int value) =>
            OptionsOf(parsed, solver) with { Parameters = new Dictionary<string, string> { [parameter] = $"{value}" } };
    }

    private static void Print(string name, double reference, double cost, double other, string? speed, string seconds) =>
        Row(name, reference, cost, $"{100 * ((cost / reference) - 1):+0.0;-0.0;0.0} %", other, speed ?? $"{100 * other / cost:0.0} %", seconds);

    private Plan Complete(ParseResult parsed, Instance instance, SolveOptions options)
    {
        var plan = Solve(parsed, instance, Protect, options);
        return plan.IsComplete(Protect) ? plan : throw new InvalidOperationException($"{options.Solver} left demands of {instance.Name} unserved.");
    }
}
