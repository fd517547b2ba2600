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
        if (parsed.GetValue(published))
        {
            RunPublished(parsed);
        }
        else
        {
            RunAuto(parsed);
        }
    }

    private static string Against(double cost, double reference) => $"{100 * ((cost / reference) - 1):+0.0;-0.0;0.0} %";

    private void RunAuto(ParseResult parsed)
    {
        Header("Instance", "reference", "auto", "Against it", "Bound", "Bound / cost", "CPU seconds");
        (double Reference, double Cost, double Bound) sum = default;
        foreach (var (name, reference, plan, seconds) in Runs(parsed, "reference", "auto", $"moves={parsed.GetValue(moves)}"))
        {
            Print(name, reference, plan.Objective, plan.Bound, seconds);
            sum = (sum.Reference + reference, sum.Cost + plan.Objective, sum.Bound + plan.Bound);
        }

        Print("Sum", sum.Reference, sum.Cost, sum.Bound, null);

        static void Print(string name, double reference, double cost, double bound, double? seconds) =>
            Row(name, reference, cost, Against(cost, reference), bound, $"{100 * bound / cost:0.0} %", $"{seconds:0.0}");
    }

    private void RunPublished(ParseResult parsed)
    {
        Header("Instance", "paper_eda", "eda", "Against it", "greedy with restarts", "Evaluations per CPU second", "CPU seconds");
        (double Reference, double Eda, double Greedy) sum = default;
        foreach (var (name, reference, eda, seconds) in Runs(parsed, "paper_eda", "eda"))
        {
            var asLong = OptionsOf(parsed, "greedy", "restarts=1000000000") with { TimeLimit = TimeSpan.FromSeconds(eda.SolveSeconds) };
            var (greedy, pace) = (Complete(parsed, eda.Instance, asLong).Objective, eda.Statistics["evaluations"] / seconds);
            Row(name, reference, eda.Objective, Against(eda.Objective, reference), greedy, $"{pace:N0}", $"{seconds:0.0}");
            sum = (sum.Reference + reference, sum.Eda + eda.Objective, sum.Greedy + greedy);
        }

        Row("Sum", sum.Reference, sum.Eda, Against(sum.Eda, sum.Reference), sum.Greedy, "", "");
    }

    /// <summary>Each instance's plan, beside its figure in a column of <c>reference.csv</c>.</summary>
    private IEnumerable<(string Name, double Reference, Plan Plan, double CpuSeconds)> Runs(
        ParseResult parsed, string column, string solver, params string[] parameters)
    {
        var figures = Figures(parsed, "reference.csv")
            .ToDictionary(row => row["instance"], row => double.Parse(row[column], CultureInfo.InvariantCulture));
        foreach (var file in Files(parsed, ".json"))
        {
            var (name, instance, started) = (Path.GetFileNameWithoutExtension(file), Read(file), Environment.CpuUsage.TotalTime);
            var plan = Complete(parsed, instance, OptionsOf(parsed, solver, parameters));
            yield return (name, figures.GetValueOrDefault(name, double.NaN), plan, (Environment.CpuUsage.TotalTime - started).TotalSeconds);
        }
    }

    private Plan Complete(ParseResult parsed, Instance instance, SolveOptions options)
    {
        var plan = Solve(parsed, instance, Protect, options);
        return plan.IsComplete(Protect) ? plan
            : throw new InvalidOperationException($"{options.Solver} left demands of {instance.Name} unserved.");
    }
}
