using static Waveplan.Solvers.Tests.Assignment.Assigning;

namespace Waveplan.Solvers.Tests.Assignment;

public sealed class ConverterPlacementTests
{
    [Theory]
    [InlineData("auto", Goal.FewestWavelengths, 2)]
    [InlineData("first-fit", Goal.FewestWavelengths, 2)]
    [InlineData("auto", Goal.MostLightpaths, 3)]
    [InlineData("bco", Goal.MostLightpaths, 3)]
    [InlineData("first-fit", Goal.MostLightpaths, 3)]
    public void The_converter_goes_where_it_gains_and_the_others_gain_nothing(string solver, Goal goal, int objective)
    {
        var plan = Solve(Star(wavelengths: 2), Task(goal).Placing(1), solver);

        Assert.Equal(("H", objective, 1), (Assert.Single(plan.Converters), plan.Objective, plan.Conversions()));
        Assert.Equal([("H", 1.0), ("A", 0), ("B", 0), ("C", 0)], plan.ConverterTrials.Select(trial => (trial.Node, trial.Gain)));
    }

    [Fact]
    public void Each_round_builds_on_the_one_before()
    {
        var stars = Sketch.Of("H-A H-B H-C G-D G-E G-F", "A-B B-C C-A D-E E-F F-D", wavelengths: 2);

        var plan = Solve(stars, Most().Placing(2), threads: 2);

        var chosen = plan.Converters.Select((node, round) =>
            plan.ConverterTrials.Single(trial => trial.Round == round + 1 && trial.Node == node));
        Assert.Equal([(5.0, 1.0), (6, 1)], chosen.Select(trial => (trial.Objective, trial.Gain)));
        Assert.Equal(Status.Optimal, plan.Status);
    }

    [Fact]
    public void On_a_small_instance_converters_that_gain_only_together_are_found()
    {
        // X has the most traffic passing through, so it wins the first round, in which no node gains anything.
        var stars = Sketch.Of("H-A H-B H-C G-D G-E G-F X-P X-Q X-R X-S", "A-B B-C C-A D-E E-F F-D P-Q*2 R-S*2");

        var plan = Solve(stars, Fewest().Placing(2));

        Assert.Equal(["G", "H"], plan.Converters.Order());
        Assert.Equal((Status.Optimal, 2), (plan.Status, plan.Objective));
    }

    [Fact]
    public void Too_few_converters_to_gain_anything_is_proven()
    {
        var plan = Solve(Sketch.Of("H-A H-B H-C G-D G-E G-F", "A-B B-C C-A D-E E-F F-D"), Fewest().Placing(1));

        Assert.Equal((Status.Optimal, 3, 0), (plan.Status, plan.Objective, plan.Conversions()));
    }

    [Fact]
    public void Nodes_that_already_convert_are_not_chosen()
    {
        var plan = Solve(Star(), Fewest("H", "A", "B").Placing(2));

        Assert.Equal(["C"], plan.Converters);
        Assert.Contains("places 1 converter, not 2", plan.Notes[0], StringComparison.Ordinal);
        Assert.Contains("needs no converter at C", plan.Notes[1], StringComparison.Ordinal);
    }
}
