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
            ? ["Instance", column, "eda", "Against it", "greedy with restarts", "Evaluations/s", "Seconds"]
            : ["Instance", column, "auto", "Against it", "Bound", "Bound / cost", "Seconds"]);
        (double Reference, double Cost, double Other) sum = default;
        foreach (var file in Files(parsed, ".json"))
        {
            var (name, instance) = (Path.GetFileNameWithoutExtension(file), Read(file));
            var reference = figures.TryGetValue(name, out var row) ? double.Parse(row[column], CultureInfo.InvariantCulture) : double.NaN;
            var plan = papers ? Complete(parsed, instance, "eda") : Complete(parsed, instance, "auto", ("moves", parsed.GetValue(moves)));
            var other = papers ? Complete(parsed, instance, "greedy", ("restarts", 1_000_000_000)).Objective : plan.Bound;
            var speed = papers ? $"{plan.Statistics["evaluations"] / plan.SolveSeconds:N0}" : null;
            Print(name, reference, plan.Objective, other, speed, $"{plan.SolveSeconds:0.0}");
            sum = (sum.Reference + reference, sum.Cost + plan.Objective, sum.Other + other);
        }

        Print("Sum", sum.Reference, sum.Cost, sum.Other, papers ? "" : null, "");
    }

    private static void Print(string name, double reference, double cost, double other, string? speed, string seconds) =>
        Row(name, reference, cost, $"{100 * ((cost / reference) - 1):+0.0;-0.0} %", other, speed ?? $"{100 * other / cost:0.0} %", seconds);

    private Plan Complete(ParseResult parsed, Instance instance, string solver, params (string Name, int Value)[] parameters)
    {
        var options = OptionsOf(parsed, solver) with { Parameters = parameters.ToDictionary(entry => entry.Name, entry => $"{entry.Value}") };
        var plan = Solve(parsed, instance, Protect, options);
        return plan.IsComplete(Protect) ? plan : throw new InvalidOperationException($"{solver} left demands of {instance.Name} unserved.");
    }
}
