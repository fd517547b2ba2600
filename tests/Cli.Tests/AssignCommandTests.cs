namespace Waveplan.Cli.Tests;

public sealed class AssignCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string Star => scratch.Write("star.json", Sketch.Of("H-A H-B H-C", "A-B B-C C-A", wavelengths: 2));

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("fewest-wavelengths", 22)]
    [InlineData("most-lightpaths", 208)]
    public void A_public_instance_is_solved_and_proven(string goal, int optimum)
    {
        var outcome = Shell.Waveplan(
            "assign", Folders.Reference("benchmarks/assign/NSF-01.n14e42t284.txt"), "--goal", goal, "--wavelengths", "11",
            "--time-limit", "120", "--json");

        Assert.Equal((0, Status.Optimal, optimum), (outcome.Status, outcome.Plan.Status, outcome.Plan.Objective));
        Shell.AssertCheckerAccepts(outcome.Plan, "assign", "--goal", goal);
    }

    [Fact]
    public void An_answer_above_the_wavelengths_of_the_network_is_a_warning()
    {
        var outcome = Shell.Waveplan("assign", Star, "--time-limit", "120");

        Assert.Equal(0, outcome.Status);
        Assert.Contains("3 wavelengths", outcome.Output);
        Assert.Contains("the plan uses 3 wavelengths, and the network has 2", outcome.Errors);
    }

    [Fact]
    public void Named_converters_are_used_and_the_plan_verifies()
    {
        var outcome = Shell.Waveplan("assign", Star, "--converters", "A, H", "--time-limit", "120", "--out", scratch.PathOf("plan.json"));

        Assert.Matches(@"Conversions +1 at H", outcome.Output);
        Assert.Equal(0, Shell.Waveplan("verify", scratch.PathOf("plan.json")).Status);
    }

    [Fact]
    public void A_placed_converter_is_shown_with_its_gain()
    {
        var outcome = Shell.Waveplan(
            "assign", Star, "--goal", "most-lightpaths", "--solver", "bco", "--place-converters", "1", "--time-limit", "120");

        Assert.Matches(@"Converter 1 +H: a gain of 1, to 3 lightpaths\s+elsewhere: 0 at A, 0 at B, 0 at C", outcome.Output);
    }

    [Theory]
    [InlineData("fewest-wavelengths", 1)]
    [InlineData("most-lightpaths", 0)]
    public void An_unserved_demand_is_a_shortfall_only_if_all_must_be_served(string goal, int status)
    {
        var outcome = Shell.Waveplan("assign", scratch.Write("apart.json", Sketch.Of("A-B", "A-B A-C")), "--goal", goal);

        Assert.Equal(status, outcome.Status);
        Assert.Contains("D2: no route leads from A to C", outcome.Output);
    }

    [Theory]
    [InlineData("--solver", "bco", "--goal: bco serves only the goal most-lightpaths")]
    [InlineData("--converters", "H,Z", "--converters: no node \"Z\"")]
    [InlineData("--place-converters", "5", "--place-converters: cannot place 5 converters on 4 nodes")]
    [InlineData("--goal", "cheapest", "--goal takes one of fewest-wavelengths, most-lightpaths")]
    public void Bad_usage_is_refused_with_its_reason(string option, string value, string reason)
    {
        var outcome = Shell.Waveplan("assign", Star, option, value);

        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Contains(reason, outcome.Errors);
    }
}
