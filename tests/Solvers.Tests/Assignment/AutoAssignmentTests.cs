using Waveplan.Core;
using Waveplan.Exact;
using Waveplan.Exact.Assignment;
using Waveplan.Solvers.Assignment;
using static Waveplan.Solvers.Tests.Assignment.Assigning;

namespace Waveplan.Solvers.Tests.Assignment;

public sealed class AutoAssignmentTests
{
    [Theory]
    [InlineData(Goal.FewestWavelengths, false, false)]
    [InlineData(Goal.FewestWavelengths, true, false)]
    [InlineData(Goal.FewestWavelengths, false, true)]
    [InlineData(Goal.MostLightpaths, false, false)]
    [InlineData(Goal.MostLightpaths, true, false)]
    [InlineData(Goal.MostLightpaths, false, true)]
    public void It_equals_brute_force_and_proves_it(Goal goal, bool converters, bool rules)
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var instance = Small(seed, rules);
            var task = Task(goal, converters ? ["N0", $"N{1 + (seed % 4)}"] : []);

            var plan = Solve(instance, task, seed: seed);

            var found = (plan.Unserved.Sum(entry => entry.Count), task.Maximises() ? 0 : (int)plan.Objective, plan.Conversions());
            Assert.Equal((seed, ExhaustiveAssignment.Best(instance, task)), (seed, found));
            Assert.Equal(plan.IsComplete(task) ? Status.Optimal : Status.Infeasible, plan.Status);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(49)]
    [InlineData(161)]
    public void Where_some_must_stay_out_it_leaves_out_those_that_save_wavelengths_and_keeps_its_bound(int seed)
    {
        var instance = Small(seed, rules: true);
        instance.Network.Links.Skip(1).ToList().ForEach(link => link.Wavelengths = link.Reserved.Append(1 + (seed % 3)).Max());
        var task = Fewest("N0", "N2");
        var (unserved, top, _) = ExhaustiveAssignment.Best(instance, task);

        var plan = Solve(instance, task, iterations: 300);

        Assert.Equal((unserved, top, top), (plan.Unserved.Sum(entry => entry.Count), plan.Objective, plan.Bound));
    }

    [Theory]
    [InlineData(Goal.FewestWavelengths)]
    [InlineData(Goal.MostLightpaths)]
    public void The_flow_bounds_hold_even_with_a_converter_at_every_node(Goal goal)
    {
        for (var seed = 100; seed < 160; seed++)
        {
            var instance = Small(seed, rules: seed % 3 > 0);
            var task = Task(goal, [.. instance.Network.Nodes.Select(node => node.Id)]);
            var traffic = new Traffic(new Problem(instance, task), Never);
            var (unserved, top, _) = ExhaustiveAssignment.Best(instance, task);
            var guides = new AssignmentGuides(traffic, Never);

            Assert.True(guides.Serving.Relaxation.Bound >= traffic.LightpathCount - unserved, $"seed {seed}");
            if (goal == Goal.FewestWavelengths && unserved == 0)
            {
                var all = new Allocation([.. Enumerable.Repeat(Placement.On([0], 0), traffic.LightpathCount)]);
                Assert.InRange(guides.Narrowing(all).Relaxation.Bound, 1, top);
            }
        }
    }

    [Fact]
    public void A_gap_that_flows_cannot_see_is_proven_too()
    {
        var (continuous, converting) = (Solve(Star(), Fewest()), Solve(Star(), Fewest("H")));

        Assert.Equal((Status.Optimal, 3), (continuous.Status, continuous.Objective));
        Assert.Equal((Status.Optimal, 2, 1), (converting.Status, converting.Objective, converting.Conversions()));
    }

    [Fact]
    public void A_ring_with_all_pairs_gets_its_known_optimum()
    {
        var pairs = Enumerable.Range(0, 15).SelectMany(a => Enumerable.Range(0, a).Select(b => $"N{a}-N{b}"));
        var links = Enumerable.Range(0, 15).Select(node => $"N{node}-N{(node + 1) % 15}");
        var ring = Sketch.Of(string.Join(' ', links), string.Join(' ', pairs));

        var plan = Solve(ring, Fewest(), iterations: 2_000_000);

        Assert.Equal((Status.Optimal, ((15 * 15) - 1) / 8), (plan.Status, plan.Objective));
    }

    [Theory]
    [InlineData(Goal.FewestWavelengths, false)]
    [InlineData(Goal.FewestWavelengths, true)]
    [InlineData(Goal.MostLightpaths, false)]
    [InlineData(Goal.MostLightpaths, true)]
    public void On_a_larger_network_with_every_rule_it_beats_first_fit_and_comes_near_its_bound(Goal goal, bool oneWay)
    {
        var instance = Sketch.Random(5, nodes: 20, chords: 22, demands: 700, wavelengths: oneWay ? 14 : 35).WithEveryRule(5);
        instance.OneWay = oneWay;
        var task = Task(goal, "N3", "N11");

        var (plan, baseline) = (Solve(instance, task, iterations: 30_000), Solve(instance, task, "first-fit"));

        Assert.True(plan.IsBetterThan(baseline, task));
        Assert.InRange(Math.Abs(plan.Objective - plan.Bound), 0, Math.Ceiling(0.03 * plan.Objective));
    }

    [Theory]
    [InlineData(Goal.FewestWavelengths)]
    [InlineData(Goal.MostLightpaths)]
    public void No_lightpath_could_move_to_a_shorter_route(Goal goal)
    {
        var instance = Sketch.Random(8, nodes: 10, chords: 7, demands: 150, wavelengths: 14).WithEveryRule(8);
        var problem = new Problem(instance, Task(goal));

        var plan = Solve(instance, problem.Task, iterations: 5_000);

        var spectrum = new Spectrum(problem.Graph, false, goal == Goal.MostLightpaths ? null : (int)plan.Objective);
        var lit = plan.Lightpaths.Select(lightpath =>
            (lightpath.Demand, Arcs: problem.Graph.ToArcs(lightpath.Working),
                Waves: lightpath.Working.Wavelengths.Select(wave => wave - 1).ToArray())).ToList();
        lit.ForEach(entry => spectrum.Take(entry.Arcs, entry.Waves));
        foreach (var (demand, arcs, waves) in lit)
        {
            spectrum.Release(arcs, waves);
            var request = RouteRequest.Of(instance.Demands.First(entry => entry.Id == demand), problem.Graph);
            var shorter = BruteForce.Routes(problem.Graph, request)
                .Where(route => route.Length < arcs.Length);
            Assert.DoesNotContain(shorter, route => spectrum.TryFirstFit(route, new bool[problem.Graph.NodeCount], new int[route.Length]));
            spectrum.Take(arcs, waves);
        }
    }

    [Fact]
    public void Converters_that_gain_nothing_are_not_used()
    {
        var instance = Sketch.Random(3, nodes: 16, chords: 14, demands: 300);
        var continuous = Solve(instance, Fewest(), iterations: 200_000);

        var plan = Solve(instance, Fewest([.. instance.Network.Nodes.Select(node => node.Id)]), iterations: 200_000);

        Assert.Equal((Status.Optimal, continuous.Objective, 0), (continuous.Status, plan.Objective, plan.Conversions()));
    }

    [Fact]
    public void Links_with_too_few_wavelengths_of_their_own_make_a_large_instance_provenly_infeasible()
    {
        var instance = Sketch.Random(4, nodes: 24, chords: 24, demands: 200);
        instance.Network.Nodes.Add(new Node { Id = "Spur" });
        instance.Network.Links.Add(new Link { Id = "Thin", Source = "N0", Target = "Spur", Wavelengths = 3 });
        instance.Demands.Add(new Demand { Id = "Many", Source = "N9", Target = "Spur", Count = 5 });

        var plan = Solve(instance, Fewest(), iterations: 20_000);

        Assert.Equal(Status.Infeasible, plan.Status);
        Assert.Equal(("Many", 2, Reason.NoSpectrum), plan.Unserved.Select(entry => (entry.Demand, entry.Count, entry.Reason)).Single());
    }

    [Fact]
    public void Routes_through_given_nodes_of_a_larger_network_keep_the_rules_and_their_lower_bound()
    {
        var problem = new Problem(Sketch.Random(7, nodes: 26, chords: 8, demands: 400).WithEveryRule(7), Fewest());
        var (search, weights) = (new RuledSearch(problem.Graph), problem.Graph.ArcCosts(km: true));
        var (routable, found) = (0, 0);
        foreach (var request in problem.Requests.Where(request => request.Via.Length > 0))
        {
            var (all, route) = (BruteForce.Routes(problem.Graph, request), search.Find(request, weights));
            Assert.True(route is null || all.Exists(known => known.SequenceEqual(route)));
            Assert.All(all, known => Assert.True(search.LeastWeight(request, weights) <= RouteSearch.Weigh(known, weights)));
            (routable, found) = (routable + Math.Min(all.Count, 1), found + (route is null ? 0 : 1));
        }

        Assert.InRange(found, 1 + (routable / 2), routable);
    }

    [Fact]
    public void A_search_that_ends_before_it_has_placed_everything_still_beats_first_fit()
    {
        var instance = Sketch.Random(3, nodes: 30, chords: 25, demands: 1_000);

        var plan = Solve(instance, Fewest(), iterations: 1);

        Assert.True(plan.IsBetterThan(Solve(instance, Fewest(), "first-fit"), plan.Task));
    }

    [Fact]
    public void It_reports_ever_better_plans_and_bounds()
    {
        List<Improvement> reports = [];
        var options = new SolveOptions
        {
            TimeLimit = TimeSpan.FromMinutes(2),
            Parameters = new Dictionary<string, string> { ["iterations"] = "20000" },
        };

        var plan = new PlanningEngine(Planner.Solvers)
            .Solve(Sketch.Random(2, 20, 15, 400), Fewest(), options, reports.Add, TestContext.Current.CancellationToken);

        Assert.True(reports[0].Objective > plan.Objective);
        Assert.Equal((plan.Objective, plan.Bound), (reports[^1].Objective, reports[^1].Bound));
        Assert.All(reports, report => Assert.Equal(report.Objective, report.Plan().Objective));
    }

    private static Instance Small(int seed, bool rules)
    {
        var instance = Sketch.Random(seed, nodes: 5, chords: seed % 3, demands: 5 + (seed % 2), wavelengths: 2);
        instance.OneWay = seed % 4 == 0;
        instance.Demands[0].Count = 2;
        return rules ? instance.WithEveryRule(seed) : instance;
    }
}
