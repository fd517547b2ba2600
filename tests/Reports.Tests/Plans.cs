using Waveplan.Core;
using Waveplan.Exact;

namespace Waveplan.Reports.Tests;

/// <summary>Verified plans of small instances, whose solvers end long before their time limit.</summary>
internal static class Plans
{
    public static Plan Protect(Instance instance, Scheme scheme = Scheme.Shared, bool nodeFailures = false) =>
        Solve(instance, new PlanningTask { Protect = new ProtectTask { Scheme = scheme, NodeFailures = nodeFailures } }, "greedy");

    /// <summary>A-B and C-D work on L1 and L4, and their backups share a channel on X-Y, which is L7.</summary>
    public static Plan Sharing() => Solve(Sketch.Of("A-B A-X B-Y C-D C-X D-Y X-Y", "A-B C-D"),
        new PlanningTask { Protect = new ProtectTask() }, "auto");

    public static Plan Assign(Instance instance) => Solve(instance, new PlanningTask { Assign = new AssignTask() }, "first-fit");

    public static Plan Map(Instance instance, bool nodeFailures = false) =>
        Solve(instance, new PlanningTask { Map = new MapTask { NodeFailures = nodeFailures } }, "fastsurv");

    /// <summary>A small plan whose seed picks its task, with risk groups, and with node failures or one-way demands in some.</summary>
    public static Plan Any(int seed)
    {
        var instance = Sketch.Random(seed, nodes: 7, chords: 5, demands: 12);
        instance.Network.RiskGroups.Add(new RiskGroup { Id = "G1", Links = { "L1", "L9" } });
        var (task, variant) = (seed % 5, seed / 5);
        instance.OneWay = task != 3 && variant % 3 == 2;
        return task switch
        {
            0 => Protect(instance, Scheme.Shared, variant % 2 == 1),
            1 => Protect(instance, Scheme.Dedicated, variant % 2 == 1),
            2 => Assign(instance),
            3 => Map(instance, variant % 2 == 1),
            _ => Live(Protect(instance, Scheme.Shared, variant % 2 == 1)),
        };
    }

    /// <summary>A protected plan as a live domain would export it while the first lightpath's first link is down.</summary>
    public static Plan Live(Plan plan)
    {
        var cut = plan.Lightpaths[0].Working.Links[0];
        plan.Live = new PlanOrigin { Domain = "core", Failures = { new Failure { Link = cut } } };
        foreach (var (index, lightpath) in plan.Lightpaths.Index())
        {
            (lightpath.Scheme, lightpath.Backup) = index % 3 == 2 ? (Scheme.None, null) : (Scheme.Shared, lightpath.Backup);
            var isCut = lightpath.Working.Links.Contains(cut);
            (lightpath.Detour, lightpath.Backup) = isCut ? (lightpath.Backup, (Route)null) : (null, lightpath.Backup);
        }

        var lent = plan.Lightpaths.SelectMany(lightpath => Replay.Channels(plan, lightpath.Detour)).ToHashSet();
        foreach (var lightpath in plan.Lightpaths)
        {
            var isReady = lightpath.Backup?.Links.Contains(cut) == false && !lent.Overlaps(Replay.Channels(plan, lightpath.Backup));
            lightpath.Backup = isReady ? lightpath.Backup : null;
            lightpath.State = (lightpath.Detour ?? lightpath.Working).Links.Contains(cut) ? ConnectionState.Down
                : isReady || lightpath.Scheme == Scheme.None ? ConnectionState.Up : ConnectionState.Unprotected;
        }

        plan.Objective = plan.Lightpaths.SelectMany(lightpath => lightpath.Routes().Append(lightpath.Detour))
            .SelectMany(route => Replay.Channels(plan, route)).Distinct().Count();
        plan.Settle(plan.Task, bound: null, provenInfeasible: false);
        Assert.Empty(PlanVerifier.Verify(plan));
        return plan;
    }

    public static Plan Solve(Instance instance, PlanningTask task, string solver) =>
        Planner.Solve(instance, task, new SolveOptions { Solver = solver, Threads = 1, TimeLimit = TimeSpan.FromMinutes(1) });
}
