namespace Waveplan.Cli.Tests;

public sealed class ProtectCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_summary_gives_working_and_spare_channels_and_what_sharing_saves()
    {
        var outcome = Protect(Sketch.Of("A-B B-C C-D D-E E-F F-A", "A-B D-E"));
        Assert.Equal(0, outcome.Status);
        Assert.Contains("optimal (proven)", outcome.Output);
        Assert.Matches(@"Working\s+2 channels", outcome.Output);
        Assert.Matches(@"Spare\s+6 channels", outcome.Output);
        Assert.Contains("saves 4 channels (33.3 %)", outcome.Output);
    }

    [Fact]
    public void A_demand_behind_a_bridge_is_explained_and_the_rest_is_planned()
    {
        var outcome = Protect(Sketch.Of("A-B B-C C-A C-D", "A-B A-D"), "--out", scratch.PathOf("plan.json"));
        Assert.Equal(1, outcome.Status);
        Assert.Contains("D2: every route crosses link L4 (C-D)", outcome.Output);
        Assert.Equal("D1", Plan.Parser.ParseJson(File.ReadAllText(scratch.PathOf("plan.json"))).Lightpaths.Single().Demand);
    }

    [Fact]
    public void The_flags_shape_the_task()
    {
        var instance = Sketch.Of("S-M:1 S-A:1 A-M:1 M-T:1 M-B:1 B-T:1 S-T:10", "S-T*2");
        var plan = Protect(instance, "--scheme", "dedicated", "--node-failures", "--cost", "km", "--json").Plan;
        Assert.Equal((Status.Optimal, 24), (plan.Status, plan.Objective));
        Shell.AssertCheckerAccepts(plan, "protect", "--scheme=dedicated", "--node-failures", "--cost=km");
    }

    [Theory]
    [InlineData("--scheme", "none", "one of shared, dedicated")]
    [InlineData("--cost", "km", "has no length")]
    [InlineData("--set", "population=10", "auto has no parameter")]
    public void Bad_usage_is_refused(string option, string value, string message)
    {
        var outcome = Protect(Sketch.Of("A-B A-B", "A-B"), option, value);
        Assert.Equal(2, outcome.Status);
        Assert.Contains(message, outcome.Errors);
    }

    private Outcome Protect(Instance instance, params string[] flags) =>
        Shell.Waveplan(["protect", scratch.Write("instance.json", instance), "--time-limit", "120", .. flags]);
}
