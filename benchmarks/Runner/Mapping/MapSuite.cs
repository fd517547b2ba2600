using System.CommandLine;
using System.Globalization;
using Waveplan.V1;

namespace Waveplan.Benchmarks;

/// <summary><c>auto</c> on a folder of mapping instances, by family, against the folder's <c>optima.csv</c> if it has one.</summary>
internal sealed class MapSuite() : Suite("map", "Map every instance with auto.", seconds: 60)
{
    public static PlanningTask Task => new() { Map = new MapTask() };

    /// <summary>An instance's name without its serial number.</summary>
    public static string FamilyOf(string path) =>
        string.Join('-', Path.GetFileNameWithoutExtension(path).Split('-').SkipLast(1).DefaultIfEmpty("all"));

    protected override void Run(ParseResult parsed)
    {
        var listed = Figures(parsed, "optima.csv").ToDictionary(row => row["instance"]);
        List<string> remarks = [];
        Header("Family", "Instances", "Optimal", "Infeasible", "Open", "Listed answers confirmed", "Mean ms", "Most ms");
        foreach (var family in Files(parsed, ".json").GroupBy(FamilyOf))
        {
            var runs = family
                .Select(file => (Name: Path.GetFileNameWithoutExtension(file), Plan: Solve(parsed, Read(file), Task, OptionsOf(parsed))))
                .ToList();
            var known = runs.Where(run => listed.ContainsKey(run.Name)).Select(run => (run.Name, run.Plan, Row: listed[run.Name])).ToList();
            Row(
                family.Key, runs.Count, Count(Status.Optimal), Count(Status.Infeasible), Count(Status.Feasible) + Count(Status.Unknown),
                $"{known.Count(run => Confirms(run.Plan, run.Row))} of {known.Count(run => run.Row["status"] != "bound")}",
                $"{runs.Average(run => run.Plan.SolveSeconds) * 1e3:0.0}", $"{runs.Max(run => run.Plan.SolveSeconds) * 1e3:0}");
            remarks.AddRange(known.Where(run => !Confirms(run.Plan, run.Row)).Select(run =>
                $"{run.Name}: listed {run.Row["status"]} {run.Row["value"]}; found {run.Plan.Status} {run.Plan.Objective}, "
                + $"bound {run.Plan.Bound}, in {run.Plan.SolveSeconds:0.00} s"));

            int Count(Status status) => runs.Count(run => run.Plan.Status == status);
        }

        Console.WriteLine();
        remarks.ForEach(Console.WriteLine);
    }

    private static bool Confirms(Plan plan, Dictionary<string, string> row) => row["status"] switch
    {
        "optimal" => plan.Status == Status.Optimal && plan.Objective == double.Parse(row["value"], CultureInfo.InvariantCulture),
        "infeasible" => plan.Status == Status.Infeasible,
        _ => false,
    };
}
