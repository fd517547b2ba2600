using Waveplan.Core;
using Waveplan.Solvers.Assignment;
using static Waveplan.Solvers.Tests.Assignment.Assigning;

namespace Waveplan.Solvers.Tests.Assignment;

public sealed class BeeColonyTests
{
    [Fact]
    public void The_equations_are_those_of_the_paper()
    {
        Assert.Equal(1, Bee.Utility(hopWeight: 0.3, extraHops: 0, free: 8, mostFree: 8), 12);
        Assert.Equal((0.3 / 3) + (0.7 / 4), Bee.Utility(hopWeight: 0.3, extraHops: 2, free: 2, mostFree: 8), 12);
        Assert.Equal(1, Hive.Loyalty(established: 40, mostEstablished: 40, pass: 1));
        Assert.Equal(Math.Exp(-0.5), Hive.Loyalty(established: 38, mostEstablished: 40, pass: 4), 12);
        Assert.Equal(Math.Exp(-2), Hive.Appeal(established: 9_998, mostEstablished: 10_000), 12);
    }

    [Fact]
    public void Routes_are_drawn_by_the_logit_of_their_utilities()
    {
        var problem = new Problem(Sketch.Of("A-B A-C C-B", "A-B", wavelengths: 4), Most());
        var colony = new Colony(
            new Traffic(problem, Never), PlanningEngine.ComputeCandidates(problem, 5, Never), Bees: 1, Stage: 1, HopWeight: 1);

        var placements = Enumerable.Range(0, 4_000)
            .Select(seed => new Hive(colony, problem.Converters, new SeededRandom(seed)).Forage(Never).Placements[0]).ToList();

        var direct = placements.Count(placement => placement.Route.Length == 1) / 4_000.0;
        Assert.Equal(Math.E / (Math.E + Math.Exp(0.5)), direct, tolerance: 0.025);
        Assert.All(placements.CountBy(placement => placement.Wavelengths[0]), entry => Assert.InRange(entry.Value, 900, 1_100));
    }

    [Fact]
    public void It_converts_only_as_a_last_resort()
    {
        var plan = Solve(Sketch.Random(1, nodes: 8, chords: 4, demands: 30, wavelengths: 40), Most("N0", "N1", "N2", "N3"), "bco");

        Assert.Equal((30, 0), (plan.Objective, plan.Conversions()));
    }

    [Fact]
    public void A_colony_beats_a_lone_bee()
    {
        var problem = new Problem(Sketch.Random(2, nodes: 12, chords: 8, demands: 300, wavelengths: 10), Most());
        var colony = new Colony(
            new Traffic(problem, Never), PlanningEngine.ComputeCandidates(problem, 5, Never), Bees: 10, Stage: 10, HopWeight: 0.5);
        int Total(Colony bees) =>
            Enumerable.Range(0, 10).Sum(seed => new Hive(bees, problem.Converters, new SeededRandom(seed)).Forage(Never).Served);

        Assert.True(Total(colony) > Total(colony with { Bees = 1 }));
    }

    [Fact]
    public void Threads_do_not_change_the_plan()
    {
        var instance = Sketch.Random(2, nodes: 12, chords: 8, demands: 200, wavelengths: 8);

        Assert.Equal(Solve(instance, Most(), "bco", threads: 1).Lightpaths, Solve(instance, Most(), "bco", threads: 3).Lightpaths);
    }

    [Fact]
    public void It_refuses_the_fewest_wavelengths() =>
        Assert.Equal("task.assign.goal", Assert.Throws<InvalidInputException>(() => Solve(Star(), Fewest(), "bco")).Errors[0].Where);
}
