using static Waveplan.Solvers.Tests.Protection.Protecting;

namespace Waveplan.Solvers.Tests.Protection;

/// <summary>Small inputs with known answers, for every solver.</summary>
public class ProtectionCasesTests
{
    public static TheoryData<string> Solvers => ["auto", "eda", "greedy"];

    [Theory, MemberData(nameof(Solvers))]
    public void A_cut_node_bars_protection_only_where_nodes_fail(string solver)
    {
        var instance = Sketch.Of("S-M S-A A-M M-T M-B B-T", "S-T");
        Assert.Single(Solve(instance, TaskOf(), solver).Lightpaths);
        var plan = Solve(instance, TaskOf(nodes: true), solver);
        Assert.Equal((Status.Infeasible, Reason.NoDisjointRoute), (plan.Status, plan.Unserved.Single().Reason));
        Assert.Equal("every route crosses node M", plan.Unserved[0].Detail);
    }

    [Theory]
    [InlineData("auto", "")]
    [InlineData("eda", "routes=1")]
    [InlineData("greedy", "routes=1")]
    [InlineData("greedy", "")]
    public void A_pair_is_found_where_the_shortest_route_has_no_backup(string solver, string settings)
    {
        var plan = Solve(Sketch.Of("S-A:1 A-B:1 B-T:1 S-B:3 A-T:3", "S-T"), TaskOf(km: true), solver, settings);
        Assert.Equal(["S-A-T", "S-B-T"], plan.Lightpaths.Single().Routes());
        Assert.Equal(8, plan.Objective);
    }

    [Theory, MemberData(nameof(Solvers))]
    public void Routes_in_one_duct_do_not_protect_each_other(string solver)
    {
        var instance = Sketch.Of("S-A:1 A-T:1 S-B:2 B-T:2 S-C:3 C-T:3", "S-T");
        instance.Network.RiskGroups.Add(new RiskGroup { Id = "duct", Links = { "L1", "L3" } });
        Assert.Equal(["S-A-T", "S-C-T"], Solve(instance, TaskOf(km: true), solver).Lightpaths.Single().Routes());
    }

    [Theory, MemberData(nameof(Solvers))]
    public void Each_unserved_demand_names_its_obstacle_and_the_rest_are_planned(string solver)
    {
        var instance = Sketch.Of("A-B B-C C-A C-D B-E B-E", "A-B A-D A-E A-Z");
        instance.Network.RiskGroups.Add(new RiskGroup { Id = "duct", Links = { "L5", "L6" } });
        var plan = Solve(instance, TaskOf(), solver);
        Assert.Equal((Status.Infeasible, "D1"), (plan.Status, plan.Lightpaths.Single().Demand));
        Assert.Equal(
            ["every route crosses link L4 (C-D)", "every route crosses risk group duct", "no route joins A and Z"],
            plan.Unserved.Select(entry => entry.Detail));
        Assert.Equal([Reason.NoDisjointRoute, Reason.NoDisjointRoute, Reason.NoRoute], plan.Unserved.Select(entry => entry.Reason));
    }

    [Theory, MemberData(nameof(Solvers))]
    public void Two_parallel_links_of_one_wavelength_carry_one_protected_demand(string solver)
    {
        var plan = Solve(Sketch.Of("A-B:80 A-B:95", "A-B*2", wavelengths: 1), TaskOf(), solver);
        Assert.Equal(["L1", "L2"], plan.Lightpaths.Single().Working.Links.Concat(plan.Lightpaths[0].Backup.Links).Order());
        Assert.Equal((1, Reason.NoSpectrum), (plan.Unserved.Single().Count, plan.Unserved[0].Reason));
        Assert.Equal(solver == "auto" ? Status.Infeasible : Status.Unknown, plan.Status);
    }

    [Theory, MemberData(nameof(Solvers))]
    public void An_avoided_node_binds_both_routes(string solver)
    {
        var instance = Sketch.Of("A-B:1 B-C:1 A-D:2 D-C:2", "A-C");
        instance.Demands[0].AvoidNodes.Add("B");
        Assert.Equal(Reason.NoDisjointRoute, Solve(instance, TaskOf(km: true), solver).Unserved.Single().Reason);

        instance.Network.Links.Add(new Link { Id = "L5", Source = "A", Target = "C", LengthKm = 9 });
        Assert.Equal(["A-C", "A-D-C"], Solve(instance, TaskOf(km: true), solver).Lightpaths.Single().Routes());
    }

    [Theory]
    [InlineData(64)]
    [InlineData(65)]
    [InlineData(128)]
    public void The_top_wavelength_is_usable(int wavelengths) => Assert.All(["auto", "eda", "greedy"], solver =>
        Assert.Equal(wavelengths, Solve(Sketch.Of("A-B A-B", $"A-B*{wavelengths}", wavelengths), TaskOf(), solver).Lightpaths.Count));

    [Fact]
    public void Backups_share_unless_a_risk_group_joins_their_working_routes()
    {
        var instance = Sketch.Of("A-B B-C C-D D-E E-F F-A", "A-B D-E");
        Assert.Equal((8, 12), (Solve(instance, TaskOf()).Objective, Solve(instance, TaskOf(dedicated: true)).Objective));

        instance = Sketch.Of("A-B C-D A-X C-X X-Y Y-B Y-D", "A-B C-D");
        Assert.Equal(7, Solve(instance, TaskOf()).Objective);
        instance.Network.RiskGroups.Add(new RiskGroup { Id = "duct", Links = { "L1", "L2" } });
        Assert.Equal(8, Solve(instance, TaskOf()).Objective);
    }

    [Theory, MemberData(nameof(Solvers))]
    public void A_backup_changes_its_wavelength_only_at_a_converter(string solver)
    {
        var instance = Sketch.Of("A-B A-C C-B", "A-B", wavelengths: 2);
        instance.Network.Links[1].Reserved.Add(1);
        instance.Network.Links[2].Reserved.Add(2);
        Assert.Equal(Reason.NoSpectrum, Solve(instance, TaskOf(), solver).Unserved.Single().Reason);
        instance.Network.Nodes.Single(node => node.Id == "C").Converter = true;
        Assert.Single(Solve(instance, TaskOf(), solver).Lightpaths);
    }

    [Theory, MemberData(nameof(Solvers))]
    public void A_search_that_is_stopped_at_once_proves_nothing(string solver)
    {
        var plan = Exact.Planner.Solve(
            Sketch.Random(1, 12, 8, 30), TaskOf(), new Core.SolveOptions { Solver = solver }, new CancellationToken(true));
        Assert.Equal((Status.Unknown, StopReason.Cancelled), (plan.Status, plan.StopReason));
        Assert.All(plan.Unserved, entry => Assert.Equal(Reason.SearchStopped, entry.Reason));
    }

    [Theory, MemberData(nameof(Solvers))]
    public void A_seed_repeats_its_plan_on_any_number_of_threads(string solver)
    {
        var instance = Sketch.Random(2, nodes: 16, chords: 10, demands: 160);
        Assert.Equal(Solve(instance, TaskOf(), solver).Lightpaths, Solve(instance, TaskOf(), solver, threads: 3).Lightpaths);
    }

    [Theory]
    [InlineData("auto", 0), InlineData("auto", 3), InlineData("auto", 5), InlineData("auto", 6)]
    [InlineData("eda", 0), InlineData("eda", 3), InlineData("greedy", 5), InlineData("greedy", 6)]
    public void The_independent_checker_accepts_plans_under_every_rule(string solver, int seed)
    {
        var instance = Sketch.Random(seed, nodes: 14, chords: 12, demands: 160, wavelengths: seed == 3 ? 6 : 70).WithEveryRule(seed);
        var (dedicated, nodes, km) = ((seed & 1) != 0, (seed & 2) != 0, (seed & 4) != 0);
        instance.OneWay = seed < 4;
        string[] flags = ["--partial", dedicated ? "--scheme=dedicated" : "--scheme=shared", km ? "--cost=km" : "--cost=hops"];
        var plan = Solve(instance, TaskOf(dedicated, nodes, km), solver);
        Shell.AssertCheckerAccepts(plan, "protect", nodes ? [.. flags, "--node-failures"] : flags);
    }
}
