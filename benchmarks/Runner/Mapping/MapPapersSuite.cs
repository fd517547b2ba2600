using System.CommandLine;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Benchmarks;

/// <summary>The published mapping solvers over several seeds, against the optima that <c>auto</c> proves.</summary>
internal sealed class MapPapersSuite : Suite
{
    private readonly Option<string[]> solvers =
        new("--solver") { Description = "A solver and its parameters, such as \"ea k=15\".", Required = true };
    private readonly Option<int> runs = new("--runs") { Description = "Seeds for each instance.", DefaultValueFactory = _ => 5 };

    public MapPapersSuite() : base("map-papers", "Run the published mapping solvers.", seconds: 1)
    {
        Add(solvers);
        Add(runs);
    }

    protected override void Run(ParseResult parsed)
    {
        var exact = OptionsOf(parsed) with { TimeLimit = TimeSpan.FromMinutes(1) };
        var families = Files(parsed, ".json")
            .Select(file => (Family: MapSuite.FamilyOf(file), Best: Solve(parsed, Read(file), MapSuite.Task, exact)))
            .Where(entry => entry.Best.Status == Status.Optimal).ToLookup(entry => entry.Family, entry => entry.Best);
        Header("Solver", "Family", "Runs", "Success %", "Mean channels", "Over the optimum %", "Mean ms", "Most ms");
        foreach (var solver in parsed.GetRequiredValue(solvers))
        {
            var words = solver.Split(' ');
            var options = OptionsOf(parsed, words[0], words[1..]);
            WarmUp([.. families.SelectMany(family => family, (_, best) => best.Instance)], options);
            foreach (var family in families)
            {
                // The runs are single-threaded, so they share the cores.
                var seeds = Enumerable.Range(options.Seed, parsed.GetValue(runs));
                var results = family.SelectMany(_ => seeds, (best, seed) => (best, options: options with { Seed = seed }))
                    .AsParallel().WithDegreeOfParallelism(options.Threads)
                    .Select(run => (run.best.Objective, Solve(parsed, run.best.Instance, MapSuite.Task, run.options)));
                Print(solver, family.Key, [.. results]);
            }
        }
    }

    private static void Print(string solver, string family, List<(double Optimum, Plan Plan)> results)
    {
        var valid = results.Where(run => run.Plan.IsComplete(MapSuite.Task)).ToList();
        Row(
            $"`{solver}`", family, results.Count, $"{100.0 * valid.Count / results.Count:0}",
            $"{valid.Average(run => (double?)run.Plan.Objective):0.0}",
            $"{valid.Average(run => (double?)(100 * ((run.Plan.Objective / run.Optimum) - 1))):0.0}",
            $"{results.Average(run => run.Plan.SolveSeconds) * 1e3:0.00}", $"{results.Max(run => run.Plan.SolveSeconds) * 1e3:0.00}");
    }

    /// <summary>Runs long enough for the runtime to compile the solver's final code.</summary>
    private static void WarmUp(Instance[] instances, SolveOptions options)
    {
        var stop = new StopRule(TimeSpan.FromSeconds(4), TimeProvider.System);
        for (var run = 0; !stop.Reached; run++)
        {
            Exact.Planner.Solve(instances[run % instances.Length], MapSuite.Task, options);
        }
    }
}
