using CsCheck;
using Waveplan.Core;
using Waveplan.Solvers.Protection;
using static Waveplan.Solvers.Tests.Protection.Protecting;

namespace Waveplan.Solvers.Tests.Protection;

public class EdaTests
{
    [Fact]
    public void Guided_mutation_of_an_order_gives_a_permutation_that_keeps_its_share_of_the_best() => Gen.Int[0, 100_000].Sample(seed =>
    {
        var (random, model) = (new SeededRandom(seed), new ProbabilityModel(20));
        var best = Shuffled();
        model.Learn([Shuffled(), Shuffled(), Shuffled()], memory: 0.2);
        var child = model.SampleOrder(best, copied: 0.3, random);
        Assert.Equal(Enumerable.Range(0, 20), child.Order());
        Assert.InRange(child.Zip(best).Count(pair => pair.First == pair.Second), 6, 20);

        int[] Shuffled()
        {
            int[] order = [.. Enumerable.Range(0, 20)];
            random.Shuffle(order.AsSpan());
            return order;
        }
    });

    [Fact]
    public void Choices_are_drawn_with_the_probabilities_of_equation_4()
    {
        var (random, model) = (new SeededRandom(1), new ProbabilityModel(1));
        model.Learn([[0], [0], [0], [1]], memory: 0.2);
        var counts = Enumerable.Range(0, 20_000).CountBy(_ => model.SampleChoices([3], copied: 0, _ => 4, random)[0]).ToDictionary();
        Assert.All(new[] { 0.65, 0.25, 0.05, 0.05 }.Index(), expected =>
            Assert.Equal(expected.Item, counts[expected.Index] / 20_000.0, 0.015));
    }

    [Fact]
    public void The_first_population_spreads_working_routes_over_unused_links()
    {
        var (problem, run) = (new Problem(Sketch.Of("A-B A-B A-B", "A-B*3"), TaskOf()), Run(TestContext.Current.CancellationToken));
        var heuristic = new GreedyHeuristic(new PairSurvey(problem, run), run);
        Assert.Equal([0, 1, 2], EdaSolver.DissimilarChoices(problem, heuristic, new SeededRandom(1)).Order());
    }

    [Fact]
    public void Repair_takes_the_candidate_with_the_shortest_backup()
    {
        var problem = new Problem(Sketch.Of("S-A:1 A-B:1 B-T:1 S-B:3 A-T:4", "S-T"), TaskOf(km: true));
        var run = Run(TestContext.Current.CancellationToken);
        var survey = new PairSurvey(problem, run);
        var lit = survey.ToPlan(new GreedyHeuristic(survey, run).Lay(new FirstFit(survey), [0], [0], run.Stop)).Lightpaths.Single();
        Assert.Equal(["S", "B", "T"], lit.Backup.Nodes);
    }

    [Fact]
    public void The_second_stage_improves_on_the_first()
    {
        var instance = Sketch.Random(7, nodes: 16, chords: 10, demands: 80);
        Assert.True(Solve(instance, TaskOf(), "eda", "population=30 generations=15").Objective
            < Solve(instance, TaskOf(), "eda", "population=30 generations=15 stages=1").Objective);
    }

    [Fact]
    public void A_parameter_of_a_stage_that_is_left_out_is_refused() =>
        Assert.Throws<InvalidInputException>(() => Solve(Sketch.Of("A-B A-B", "A-B"), TaskOf(), "eda", "stages=1 alpha2=0.5"));
}
