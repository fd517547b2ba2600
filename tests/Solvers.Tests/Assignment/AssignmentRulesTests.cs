using Waveplan.Core;
using Waveplan.Exact;
using static Waveplan.Solvers.Tests.Assignment.Assigning;

namespace Waveplan.Solvers.Tests.Assignment;

/// <summary>What every solver of <c>assign</c> must get right.</summary>
public sealed class AssignmentRulesTests
{
    public static TheoryData<string> Solvers => ["auto", "bco", "first-fit"];

    public static TheoryData<string, Goal> SolversAndGoals => new()
    {
        { "auto", Goal.FewestWavelengths }, { "first-fit", Goal.FewestWavelengths },
        { "auto", Goal.MostLightpaths }, { "first-fit", Goal.MostLightpaths }, { "bco", Goal.MostLightpaths },
    };

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Reserved_wavelengths_are_left_alone(string solver)
    {
        var instance = Sketch.Of("A-B B-C", "A-C A-C A-C", wavelengths: 4);
        instance.Network.Links[0].Reserved.Add(1);
        instance.Network.Links[1].Reserved.Add([1, 2]);

        var plan = Solve(instance, Most(), solver);

        Assert.Equal([3, 4], plan.Lightpaths.Select(lightpath => lightpath.Working.Wavelengths[0]).Order());
        Assert.Equal(Reason.NoSpectrum, Assert.Single(plan.Unserved).Reason);
    }

    [Theory]
    [MemberData(nameof(SolversAndGoals))]
    public void The_top_wavelength_is_usable(string solver, Goal goal)
    {
        foreach (var count in (int[])[32, 33, 64, 65, 128, 129, 300])
        {
            var plan = Solve(Sketch.Of("A-B", $"A-B*{count}", count), Task(goal), solver);

            Assert.Equal((count, count), (plan.Objective, plan.Lightpaths.Max(lightpath => lightpath.Working.Wavelengths[0])));
        }
    }

    [Theory]
    [MemberData(nameof(SolversAndGoals))]
    public void Parallel_links_each_carry_a_lightpath(string solver, Goal goal)
    {
        var plan = Solve(Sketch.Of("A-B:80 A-B:95", "A-B A-B", wavelengths: 1), Task(goal), solver);

        Assert.Equal([("L1", 1), ("L2", 1)],
            plan.Lightpaths.Select(lightpath => (lightpath.Working.Links[0], lightpath.Working.Wavelengths[0])).Order());
    }

    [Theory]
    [MemberData(nameof(SolversAndGoals))]
    public void An_avoided_node_is_avoided(string solver, Goal goal)
    {
        var instance = Sketch.Of("A-B:1 B-C:1 A-D:2 D-C:2", "A-C");
        instance.Demands[0].AvoidNodes.Add("B");

        Assert.Equal(["A", "D", "C"], Solve(instance, Task(goal), solver).Lightpaths[0].Working.Nodes);
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void No_route_and_no_spectrum_are_told_apart(string solver)
    {
        var plan = Solve(Sketch.Of("A-B", "A-B*2 A-C", wavelengths: 1), Most(), solver);

        Assert.Equal([Reason.NoSpectrum, Reason.NoRoute], plan.Unserved.Select(entry => entry.Reason));
    }

    [Theory]
    [MemberData(nameof(SolversAndGoals))]
    public void A_network_with_no_link_serves_nothing(string solver, Goal goal)
    {
        var plan = Solve(Sketch.Of("", "A-B"), Task(goal).Placing(1), solver);

        Assert.Equal((0, goal == Goal.MostLightpaths ? Status.Optimal : Status.Infeasible), (plan.Objective, plan.Status));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void One_way_lightpaths_share_a_link_and_duplex_ones_do_not(string solver)
    {
        var instance = Sketch.Of("A-B", "A-B B-A", wavelengths: 1);
        Assert.Equal(1, Solve(instance, Most(), solver).Objective);

        instance.OneWay = true;
        Assert.Equal(2, Solve(instance, Most(), solver).Objective);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("first-fit")]
    public void The_fewest_wavelengths_ignore_the_number_of_the_network_but_not_that_of_a_link(string solver)
    {
        var instance = Sketch.Of("A-B", "A-B*5", wavelengths: 3);
        var plan = Solve(instance, Fewest(), solver);
        Assert.Equal(5, plan.Objective);
        Assert.Contains("uses 5 wavelengths, and the network has 3", Assert.Single(plan.Notes), StringComparison.Ordinal);

        instance.Network.Links[0].Wavelengths = 4;
        plan = Solve(instance, Fewest(), solver);
        Assert.Equal((4, 1, 0), (plan.Objective, plan.Unserved[0].Count, plan.Notes.Count));
    }

    [Theory]
    [MemberData(nameof(SolversAndGoals))]
    public void The_same_seed_gives_the_same_plan(string solver, Goal goal)
    {
        var instance = Sketch.Random(6, nodes: 18, chords: 16, demands: 300, wavelengths: 12).WithEveryRule(6);
        Plan Run() => Solve(instance, Task(goal), solver, solver == "auto" ? 25_000 : null, seed: 7, threads: 2);

        Assert.Equal(Run().Lightpaths, Run().Lightpaths);
    }

    [Theory]
    [MemberData(nameof(SolversAndGoals))]
    public void A_cancelled_search_returns_a_valid_plan_that_claims_nothing(string solver, Goal goal)
    {
        var plan = Planner.Solve(
            Sketch.Random(1, 30, 30, 500), Task(goal).Placing(2), new SolveOptions { Solver = solver }, new CancellationToken(true));

        var status = goal == Goal.MostLightpaths ? Status.Feasible : Status.Unknown;
        Assert.Equal((StopReason.Cancelled, status), (plan.StopReason, plan.Status));
        Assert.All(plan.Unserved, entry => Assert.Equal(Reason.SearchStopped, entry.Reason));
    }

    [Theory]
    [MemberData(nameof(SolversAndGoals))]
    public void The_independent_checker_accepts_the_plan(string solver, Goal goal)
    {
        var instance = Sketch.Random(9, nodes: 9, chords: 6, demands: 60, wavelengths: 6).WithEveryRule(9);
        instance.OneWay = solver != "bco";

        var plan = Solve(instance, Task(goal, "N2").Placing(1), solver, solver == "auto" ? 2_000 : null);

        var flag = goal == Goal.MostLightpaths ? "--goal=most-lightpaths" : "--partial";
        Shell.AssertCheckerAccepts(plan, "assign", flag, "--converters=N2", "--place-converters=1");
    }
}
