using CsCheck;
using Waveplan.Core;
using Waveplan.Exact.Protection;
using Waveplan.Solvers.Protection;
using static Waveplan.Solvers.Tests.Protection.Protecting;

namespace Waveplan.Solvers.Tests.Protection;

public class AutoProtectionTests
{
    /// <summary>With one move the annealer finds little, so the exact search has to find the optimum itself.</summary>
    [Theory]
    [InlineData("moves=1")]
    [InlineData("moves=600")]
    public void Small_instances_end_at_a_proof_of_the_brute_force_optimum(string settings) => Assert.All(Enumerable.Range(0, 96), seed =>
    {
        var problem = Tiny(seed);
        var (best, plan) = (new ProtectionOptimum(problem), Solve(problem.Instance, problem.Task, settings: settings));
        Assert.Equal((best.Served, best.Cost, best.Cost), (plan.Lightpaths.Count, plan.Objective, plan.Bound));
        var status = best.Served == problem.LightpathCount ? Status.Optimal : Status.Infeasible;
        Assert.Equal((status, StopReason.Proven), (plan.Status, plan.StopReason));
    });

    [Fact]
    public void No_bound_from_prices_exceeds_the_optimum() => Assert.All(Enumerable.Range(100, 96), seed =>
    {
        var (problem, run) = (Tiny(seed), Run(TestContext.Current.CancellationToken));
        var (survey, best) = (new PairSurvey(problem, run), new ProtectionOptimum(problem));
        var columns = new ColumnGeneration(survey, threads: 1);
        var bounds = columns.Bounds(new Layout(new Placement[problem.LightpathCount], default), run.Stop).Prepend(columns.Plain(run.Stop));
        Assert.All(bounds, bound =>
            Assert.True(best.Served < survey.Lightpaths.Length || bound.For(problem, survey.Lightpaths) <= best.Cost + 1e-6));
        Assert.True(Overload.Check(survey).MostServed >= best.Served);
    });

    [Fact]
    public void Pricing_finds_the_cheapest_pair_and_stays_below_it_when_cut_short() => Gen.Int[0, 100_000].Sample(seed =>
    {
        var instance = Sketch.Random(seed, nodes: 7, chords: 4, demands: 6).WithEveryRule(seed);
        var (problem, run, random) = (new Problem(instance, TaskOf(nodes: seed % 2 == 0, km: true)), Run(), new SeededRandom(seed));
        var (survey, pricer, pairing) = (new PairSurvey(problem, run), new PairPricer(problem), new RoutePairing(problem));
        var prices = new SparePrices(problem, seed % 3 == 0 ? 1 : 0,
            [.. Enumerable.Range(0, problem.Failures.Count)
                .Select(_ => problem.ArcCosts.Select(cost => cost * random.NextDouble()).ToArray())]);
        foreach (var demand in survey.Demands)
        {
            var request = problem.Requests[demand];
            var lowest = BruteForce.Pairs(problem.Graph, problem.Failures, request)
                .Min(pair => prices.Of(pairing.Join(pair.Working, pair.Backup)));
            var (bound, found) = pricer.Cheapest(request, prices, survey.PairOf(demand), int.MaxValue, run.Stop);
            Assert.Equal(lowest, bound, 1e-6);
            Assert.Equal(lowest, prices.Of(found), 1e-6);
            Assert.InRange(pricer.Cheapest(request, prices, survey.PairOf(demand), 3, run.Stop).Bound, 0, lowest + 1e-6);
        }
    }, iter: 100);

    [Fact]
    public void Lengths_that_are_no_short_decimals_still_end_in_a_proof() => Assert.All(Enumerable.Range(0, 16), seed =>
    {
        var instance = Tiny(seed).Instance.Clone();
        instance.Network.Links.ToList().ForEach(link => link.LengthKm = Math.Sqrt(link.LengthKm));
        var plan = Solve(instance, TaskOf(km: true));
        Assert.Equal(new ProtectionOptimum(new Problem(instance, TaskOf(km: true))).Cost, plan.Objective, 1e-6);
        Assert.Equal(StopReason.Proven, plan.StopReason);
    });

    [Theory]
    [InlineData(1, 70)]
    [InlineData(2, 5)]
    [InlineData(3, 2_000)]
    public void Threads_that_anneal_one_layout_keep_it_valid(int seed, int wavelengths)
    {
        var instance = Sketch.Random(seed, nodes: 12, chords: 10, demands: 40, wavelengths).WithEveryRule(seed);
        var problem = new Problem(instance, TaskOf(km: seed == 1));
        using var enough = new CancellationTokenSource();
        var (survey, offers) = (new PairSurvey(problem, Run(TestContext.Current.CancellationToken)), 0);
        var team = new AnnealingTeam(survey, seed, layout =>
        {
            Assert.Empty(PlanVerifier.Faults(survey.ToPlan(layout), instance, problem.Task));
            if (++offers >= 8)
            {
                enough.Cancel();
            }
        });
        team.CoolOn(threads: 4, new Layout(new Placement[problem.LightpathCount], default), Run(enough.Token).Stop);
        Assert.True(team.Moves > 0);
    }

    [Fact]
    public void Auto_beats_the_eda_which_beats_greedy_with_restarts_and_the_bound_is_near()
    {
        var instance = Sketch.Random(5, nodes: 20, chords: 14, demands: 160);
        var auto = Solve(instance, TaskOf(), settings: "moves=10000");
        var eda = Solve(instance, TaskOf(), "eda", "population=40 generations=40");
        var greedy = Solve(instance, TaskOf(), "greedy", $"restarts={eda.Statistics["evaluations"]}");
        Assert.InRange(auto.Objective, auto.Bound, 0.9 * eda.Objective);
        Assert.InRange(auto.Bound, 0.85 * auto.Objective, auto.Objective);
        Assert.True(eda.Objective < greedy.Objective);
    }

    [Fact]
    public void With_few_wavelengths_auto_serves_more_than_the_eda_and_proves_that_not_all_fit()
    {
        var instance = Sketch.Random(5, nodes: 20, chords: 14, demands: 160, wavelengths: 8);
        var auto = Solve(instance, TaskOf(), settings: "moves=5000");
        Assert.True(auto.Lightpaths.Count > Solve(instance, TaskOf(), "eda").Lightpaths.Count);
        Assert.Equal((Status.Infeasible, StopReason.Completed), (auto.Status, auto.StopReason));
        Assert.Contains("lightpaths end at", auto.Notes.Single());
    }

    [Fact]
    public void Dedicated_backups_with_ample_wavelengths_are_proven_best_without_a_search()
    {
        var plan = Solve(Sketch.Random(3, nodes: 40, chords: 30, demands: 200, wavelengths: 400), TaskOf(dedicated: true, km: true));
        Assert.Equal((Status.Optimal, 0), (plan.Status, plan.Statistics["moves"]));
    }

    private static Problem Tiny(int seed)
    {
        var instance = Sketch.Random(seed, nodes: 5, chords: 2, demands: 3, wavelengths: 1 + (seed % 3));
        instance = seed % 5 == 0 ? instance : instance.WithEveryRule(seed);
        instance.OneWay = (seed & 8) != 0;
        instance.Demands[0].Count = seed % 7 == 0 && seed % 3 < 2 ? 2 : 1;
        return new Problem(instance, TaskOf(dedicated: (seed & 17) == 17, nodes: (seed & 2) != 0, km: (seed & 4) != 0));
    }
}
