using Waveplan.Core;
using Waveplan.Exact;

namespace Waveplan.Solvers.Tests.Protection;

/// <summary>Runs the solvers of <c>protect</c> with limits that do not depend on the clock.</summary>
internal static class Protecting
{
    public static readonly TimeSpan Ample = TimeSpan.FromMinutes(10);

    public static PlanningTask TaskOf(bool dedicated = false, bool nodes = false, bool km = false) => new()
    {
        Protect = new ProtectTask
        {
            Scheme = dedicated ? Scheme.Dedicated : Scheme.Shared,
            NodeFailures = nodes,
            Cost = km ? Cost.Km : Cost.Hops,
        },
    };

    public static Plan Solve(Instance instance, PlanningTask task, string solver = "auto", string settings = null, int threads = 1) =>
        Planner.Solve(instance, task, new SolveOptions
        {
            Solver = solver,
            Threads = threads,
            TimeLimit = Ample,
            Parameters = (settings ?? solver switch { "auto" => "moves=600", "eda" => "population=20 patience=5", _ => "restarts=200" })
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(setting => setting.Split('=')).ToDictionary(parts => parts[0], parts => parts[1]),
        }, TestContext.Current.CancellationToken);

    public static SolverRun Run(CancellationToken cancellation = default) => new(
        ParameterValues.Defaults, 1, 1, new StopRule(Ample, TimeProvider.System, cancellation), _ => { }, PlanningEngine.ComputeCandidates);

    /// <summary>Both routes of a lightpath as node lists, in alphabetical order.</summary>
    public static string[] Routes(this Lightpath lightpath) =>
        [.. new[] { lightpath.Working, lightpath.Backup }.Select(route => string.Join('-', route.Nodes)).Order(StringComparer.Ordinal)];
}
