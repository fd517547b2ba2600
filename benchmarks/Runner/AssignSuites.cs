using System.CommandLine;
using System.Globalization;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Benchmarks;

/// <summary>The fewest wavelengths, against the records in <c>records.csv</c>.</summary>
internal sealed class FewestWavelengthsSuite() : Suite("assign", "The fewest wavelengths, against the best known.", seconds: 20)
{
    private static readonly PlanningTask Task = new() { Assign = new AssignTask { Goal = Goal.FewestWavelengths } };

    protected override void Run(ParseResult parsed)
    {
        var records = Figures(parsed, "records.csv")
            .ToDictionary(row => row["file"], row => int.Parse(row["best_known"], CultureInfo.InvariantCulture));
        List<(Plan Plan, int? Record)> results = [];
        Header("Instance", "Best known", "auto", "Bound", "Found after (s)", "Ended after (s)", "CPU (s)", "Record");
        foreach (var file in Files(parsed, ".txt"))
        {
            var (instance, started) = (Read(file), Environment.CpuUsage.TotalTime);
            var plan = Solve(parsed, instance, Task, OptionsOf(parsed));
            var cpu = (Environment.CpuUsage.TotalTime - started).TotalSeconds;
            int? record = records.TryGetValue(Path.GetFileName(file), out var known) ? known : null;
            var found = plan.Progress.First(point => point.HasObjective && point.Objective == plan.Objective).Seconds;
            Row(Path.GetFileName(file).Split('.')[0], record, plan.Objective, plan.Bound, $"{found:0.00}", $"{plan.SolveSeconds:0.00}",
                $"{cpu:0.00}", record is null ? "" : plan.Objective < record ? "beaten" : plan.Objective == record ? "met" : "missed");
            results.Add((new Plan { Objective = plan.Objective, Bound = plan.Bound, Status = plan.Status }, record));
        }

        Console.WriteLine($"\n{results.Count} instances: {results.Sum(result => result.Plan.Objective)} wavelengths, against the best known"
            + $" {results.Sum(result => result.Record)} and bounds of {results.Sum(result => result.Plan.Bound)}."
            + $" Proven optimal: {results.Count(result => result.Plan.Status == Status.Optimal)}."
            + $" Records beaten: {results.Count(result => result.Plan.Objective < result.Record)},"
            + $" met: {results.Count(result => result.Plan.Objective == result.Record)},"
            + $" missed: {results.Count(result => result.Plan.Objective > result.Record)}.");
    }
}

/// <summary>The most lightpaths by each solver, with the wavelengths and against the bounds in <c>most-lightpaths.csv</c>.</summary>
internal sealed class MostLightpathsSuite() : Suite("assign-most", "The most lightpaths, by auto, bco and first-fit.", seconds: 10)
{
    private static readonly PlanningTask Task = new() { Assign = new AssignTask { Goal = Goal.MostLightpaths } };
    private static readonly string[] Solvers = ["auto", "bco", "first-fit"];

    protected override void Run(ParseResult parsed)
    {
        var listed = Figures(parsed, "most-lightpaths.csv").ToDictionary(row => row["file"]);
        var (bounds, served) = (0, new double[Solvers.Length]);
        Header(["Instance", "Wavelengths", "Listed bound", "auto's bound", .. Solvers, .. Solvers.Select(solver => $"{solver} (s)")]);
        foreach (var file in Files(parsed, ".txt").Where(file => listed.ContainsKey(Path.GetFileName(file))))
        {
            var (instance, row) = (Read(file), listed[Path.GetFileName(file)]);
            instance.Network.Wavelengths = int.Parse(row["wavelengths"], CultureInfo.InvariantCulture);
            var plans = Solvers.Select(solver => Solve(parsed, instance, Task, OptionsOf(parsed, solver))).ToList();
            Row([
                Path.GetFileName(file).Split('.')[0], row["wavelengths"], row["upper_bound"], plans[0].Bound,
                .. plans.Select(plan => $"{plan.Objective}"), .. plans.Select(plan => $"{plan.SolveSeconds:0.00}")]);
            bounds += int.Parse(row["upper_bound"], CultureInfo.InvariantCulture);
            served = [.. served.Zip(plans, (sum, plan) => sum + plan.Objective)];
        }

        var shares = Solvers.Zip(served, (solver, sum) => $"{solver} {sum} ({100 * sum / bounds:0.00} %)");
        Console.WriteLine($"\nOf the listed bounds' sum of {bounds}: {string.Join(", ", shares)}.");
    }
}

/// <summary>The lightpaths that one converter wins at each node in turn, as the bee-colony paper draws it.</summary>
internal sealed class ConverterGainSuite : Suite
{
    private static readonly PlanningTask Task = new() { Assign = new AssignTask { Goal = Goal.MostLightpaths, PlaceConverters = 1 } };

    private readonly Option<int[]> wavelengths =
        new("--wavelengths") { AllowMultipleArgumentsPerToken = true, DefaultValueFactory = _ => [4, 8, 12, 16, 20] };
    private readonly Option<bool> duplex = new("--duplex") { Description = "Let each lightpath take both fibres of a link." };

    public ConverterGainSuite() : base("assign-converters", "The gain from one converter at each node, by bco and auto.", seconds: 10)
    {
        Add(wavelengths);
        Add(duplex);
    }

    protected override void Run(ParseResult parsed)
    {
        foreach (var instance in Files(parsed, ".txt").Select(Read))
        {
            instance.OneWay &= !parsed.GetValue(duplex);
            var nodes = instance.Network.Nodes.Select(node => node.Id).ToList();
            Console.WriteLine($"\n{instance.Name}: {instance.Demands.Sum(demand => demand.Lightpaths())} lightpaths\n");
            Header(["Solver", "Wavelengths", "No converter", .. nodes, "Best gain"]);
            foreach (var (solver, count) in ((string[])["bco", "auto"])
                .SelectMany(solver => parsed.GetRequiredValue(wavelengths), (solver, count) => (solver, count)))
            {
                instance.Network.Wavelengths = count;
                var trials = Solve(parsed, instance, Task, OptionsOf(parsed, solver)).ConverterTrials;
                var without = trials.Select(trial => (double?)trial.Objective - trial.Gain).FirstOrDefault();
                Row([
                    solver, count, without, .. nodes.Select(node => $"{trials.FirstOrDefault(trial => trial.Node == node)?.Gain:+0;-0;0}"),
                    $"{100 * trials.Max(trial => (double?)trial.Gain) / without:0.0} %"]);
            }
        }
    }
}
