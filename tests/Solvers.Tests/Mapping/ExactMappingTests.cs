using Waveplan.Core;
using Waveplan.Exact;

namespace Waveplan.Solvers.Tests.Mapping;

public class ExactMappingTests
{
    [Theory]
    [InlineData("auto", false, false, false, 150)]
    [InlineData("auto", true, false, false, 80)]
    [InlineData("auto", false, true, false, 80)]
    [InlineData("auto", false, false, true, 150)]
    [InlineData("auto", true, true, true, 60)]
    [InlineData("ilp", false, false, false, 25)]
    [InlineData("ilp", true, true, false, 25)]
    public void Proves_what_brute_force_finds(string solver, bool nodeFailures, bool km, bool continuity, int cases)
    {
        var feasible = 0;
        for (var seed = 0; seed < cases; seed++)
        {
            var instance = MappingCases.Random(
                seed, nodes: 6, fibreChords: 4, routers: 4 + (seed % 2), ipChords: 1 + (seed % 3 / 2), wavelengths: 2 + (seed % 5 / 3));
            if (seed % 4 > 0)
            {
                instance.WithEveryRule(seed);
            }

            instance.Network.Links[0].LengthKm += seed % 2 * 0.37;
            var task = MappingCases.Task(nodeFailures, km, continuity);
            var optimum = MappingCases.Optimum(instance, task);
            var plan = MappingCases.Solve(instance, task, solver, threads: 1 + (seed % 2));

            Assert.Equal((seed, double.IsFinite(optimum) ? Status.Optimal : Status.Infeasible), (seed, plan.Status));
            if (double.IsFinite(optimum))
            {
                Assert.Equal((seed, Math.Round(optimum, 6)), (seed, Math.Round(plan.Objective, 6)));
                feasible++;
            }
        }

        Assert.InRange(feasible, cases / 10, cases - 1);
    }

    [Fact]
    public void Auto_and_the_flow_program_agree_on_networks_too_large_for_brute_force()
    {
        for (var seed = 0; seed < 4; seed++)
        {
            var instance = MappingCases.Random(seed, nodes: 12, fibreChords: 10, routers: 10, ipChords: 5, wavelengths: 4)
                .WithEveryRule(seed);
            var (auto, ilp) = (MappingCases.Solve(instance, MappingCases.Task()), MappingCases.Solve(instance, MappingCases.Task(), "ilp"));
            Assert.Equal((seed, ilp.Status, ilp.Bound), (seed, auto.Status, auto.Bound));
        }
    }

    [Theory]
    [InlineData("A-B B-C C-A C-D D-E E-F F-D", "A-B B-E E-F F-A", 8, false, "link L4 is a bridge")]
    [InlineData("A-B B-C C-D D-A", "A-B B-C C-A C-D", 8, false, "router D has only one IP link, D4")]
    [InlineData("A-B B-C C-D D-A", "A-B*2 C-D*2", 8, false, "in 2 parts")]
    [InlineData("A-B B-C C-A", "A-B*3 B-C*2", 2, false, "router B has 5 IP links")]
    [InlineData("A-B B-C C-A C-D D-E E-C", "A-B B-D D-E E-A", 8, true, "node C lies on every route")]
    [InlineData("A-B B-C C-A", "A-B*2 B-C*2", 8, true, "router B alone joins")]
    [InlineData("A-B B-C C-A D-E E-F F-D A-D B-E", "A-E E-C C-F F-A", 8, false, "too few fibres cross one cut")]
    [InlineData("A-B B-C C-A", "A-B B-Z Z-A", 8, false, "has no route")]
    public void Names_why_no_survivable_mapping_exists(string links, string demands, int wavelengths, bool nodeFailures, string cause)
    {
        var plan = MappingCases.Solve(Sketch.Of(links, demands, wavelengths), MappingCases.Task(nodeFailures));

        Assert.Equal((Status.Infeasible, StopReason.Proven), (plan.Status, plan.StopReason));
        Assert.Contains(plan.Notes, note => note.Contains(cause, StringComparison.Ordinal));
        Assert.NotEmpty(plan.Lightpaths);
    }

    [Fact]
    public void With_no_survivable_mapping_only_the_unavoidable_failure_splits_it()
    {
        var plan = MappingCases.Solve(Sketch.Of("A-B B-C C-A C-D", "A-B B-C C-A C-D*2"), MappingCases.Task());
        Assert.Equal([new Failure { Link = "L4" }], plan.SplitBy);
    }

    [Fact]
    public void The_single_node_relaxation_owns_up_to_a_larger_cut_that_it_misses()
    {
        var instance = Sketch.Of("A-B A-B C-D C-D B-C A-X X-Y Y-Z Z-D", "A-B*2 C-D*2 B-C A-D");
        var relaxed = MappingCases.Solve(instance, MappingCases.Task(), "ilp", "relaxation=single-node");

        Assert.Equal(Status.Unknown, relaxed.Status);
        Assert.Equal([new Failure { Link = "L5" }], relaxed.SplitBy);
        Assert.Equal(9, MappingCases.Solve(instance, MappingCases.Task(), "ilp").Objective);
    }

    [Fact]
    public void A_round_limit_makes_the_plan_depend_on_the_seed_alone()
    {
        var instance = MappingCases.Random(3, nodes: 40, fibreChords: 40, routers: 40, ipChords: 30, wavelengths: 8);
        Assert.Equal(Solve().Lightpaths, Solve().Lightpaths);

        Plan Solve() => MappingCases.Solve(instance, MappingCases.Task(), parameters: "rounds=3", threads: 2);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("fastsurv")]
    [InlineData("ea")]
    [InlineData("aco")]
    [InlineData("ilp")]
    public void A_search_cancelled_at_once_still_returns_a_verified_plan(string solver)
    {
        var instance = MappingCases.Random(1, nodes: 20, fibreChords: 15, routers: 20, ipChords: 10, wavelengths: 4);
        var plan = Planner.Solve(
            instance, MappingCases.Task(), new SolveOptions { Solver = solver }, new CancellationToken(canceled: true));

        Assert.Empty(PlanVerifier.Verify(plan));
        Assert.NotEmpty(plan.Lightpaths);
    }

    [Theory]
    [InlineData("auto", "")]
    [InlineData("fastsurv", "")]
    [InlineData("ea", "evaluations=50")]
    [InlineData("aco", "iterations=3")]
    public void Progress_shows_no_cost_while_there_is_no_survivable_mapping(string solver, string parameters)
    {
        var unlit = Sketch.Of("A-B A-C C-B", "A-B*2", wavelengths: 2);
        unlit.Network.Links[1].Reserved.Add(1);
        unlit.Network.Links[2].Reserved.Add(2);
        (Instance Instance, PlanningTask Task)[] hopeless =
        [
            (Sketch.Of("A-B A-B B-C C-D C-D", "A-B*2 C-D*2"), MappingCases.Task()),
            (Sketch.Of("A-B A-B B-C B-C", "A-B*2 B-C*2"), MappingCases.Task(nodeFailures: true)),
            (unlit, MappingCases.Task(continuity: true)),
        ];

        Assert.All(hopeless, problem => Assert.DoesNotContain(
            MappingCases.Solve(problem.Instance, problem.Task, solver, parameters).Progress, point => point.HasObjective));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("fastsurv")]
    public void An_ip_link_behind_reserved_wavelengths_lacks_spectrum_and_one_with_no_fibre_a_route(string solver)
    {
        var instance = Sketch.Of("A-B B-C", "A-C A-Z", wavelengths: 1);
        instance.Network.Links[1].Reserved.Add(1);

        var plan = MappingCases.Solve(instance, MappingCases.Task(), solver);

        Assert.Equal([Reason.NoSpectrum, Reason.NoRoute], plan.Unserved.Select(entry => entry.Reason));
        Assert.Equal(Status.Infeasible, plan.Status);
    }

    [Theory]
    [InlineData(1, "")]
    [InlineData(2, "--node-failures")]
    [InlineData(3, "--continuity")]
    [InlineData(4, "--cost=km")]
    public void The_independent_checker_accepts_whole_and_partial_mappings(int seed, string flag)
    {
        var task = MappingCases.Task(flag == "--node-failures", flag == "--cost=km", flag == "--continuity");
        foreach (var wavelengths in new[] { 1, 6 })
        {
            var plan = MappingCases.Solve(MappingCases.Random(seed, 8, 8, 7, 4, wavelengths).WithEveryRule(seed), task);
            string[] flags = [flag, plan.IsComplete(task) ? "" : "--partial"];
            Shell.AssertCheckerAccepts(plan, "map", [.. flags.Where(word => word != "")]);
        }
    }
}
