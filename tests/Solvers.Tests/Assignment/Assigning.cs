using Waveplan.Core;
using Waveplan.Exact;

namespace Waveplan.Solvers.Tests.Assignment;

/// <summary>Short ways to ask for an assignment. Every plan has passed the verifier.</summary>
internal static class Assigning
{
    public static PlanningTask Fewest(params string[] converters) => Task(Goal.FewestWavelengths, converters);

    public static PlanningTask Most(params string[] converters) => Task(Goal.MostLightpaths, converters);

    public static PlanningTask Task(Goal goal, params string[] converters) =>
        new() { Assign = new AssignTask { Goal = goal, Converters = { converters } } };

    public static PlanningTask Placing(this PlanningTask task, int converters)
    {
        task.Assign.PlaceConverters = converters;
        return task;
    }

    public static StopRule Never => new(TimeSpan.FromHours(1), TimeProvider.System);

    /// <summary>The time limit is far away, so a run ends by its proof, its course or its iterations.</summary>
    public static Plan Solve(
        Instance instance, PlanningTask task, string solver = "auto", int? iterations = null, int seed = 1, int threads = 1) =>
        Planner.Solve(instance, task, new SolveOptions
        {
            Solver = solver,
            Seed = seed,
            Threads = threads,
            TimeLimit = TimeSpan.FromMinutes(2),
            Parameters = iterations is null ? [] : new Dictionary<string, string> { ["iterations"] = $"{iterations}" },
        });

    public static int Conversions(this Plan plan) => plan.Lightpaths.Sum(lightpath => lightpath.Working.ConversionNodes().Count());

    /// <summary>Three lightpaths that meet pairwise at a hub: 3 wavelengths, or 2 with a converter there.</summary>
    public static Instance Star(int wavelengths = 96) => Sketch.Of("H-A H-B H-C", "A-B B-C C-A", wavelengths);
}
