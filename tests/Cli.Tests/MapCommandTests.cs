using System.Globalization;

namespace Waveplan.Cli.Tests;

public sealed class MapCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Germany50_takes_141_channels_proven()
    {
        var outcome = Shell.Waveplan(
            "map", Folders.Reference("real-files/sndlib-native/germany50.txt"),
            "--demands", Folders.Reference("benchmarks/germany50-ip-links.csv"),
            "--time-limit", "120", "--json");

        Assert.Equal((0, Status.Optimal, 141), (outcome.Status, outcome.Plan.Status, outcome.Plan.Objective));
        Shell.AssertCheckerAccepts(outcome.Plan, "map");
    }

    [Fact]
    public void Several_files_get_one_verified_plan_each()
    {
        var outcome = Shell.Waveplan(
            "map", "examples/nsfnet.json", "examples/usnet.json", "--time-limit", "120", "--out", scratch.PathOf("plans"));

        Assert.Equal(0, outcome.Status);
        Assert.Contains("examples/usnet.json: optimal (proven)", outcome.Output);
        Assert.Equal(["nsfnet.json", "usnet.json"], Directory.GetFiles(scratch.PathOf("plans")).Select(Path.GetFileName).Order());
        Assert.Equal(0, Shell.Waveplan("verify", scratch.PathOf("plans/usnet.json")).Status);
    }

    [Fact]
    public void A_mapping_that_cannot_survive_is_still_written_and_exits_with_1()
    {
        var outcome = Shell.Waveplan(
            "map", scratch.Write("spur.json", Sketch.Of("A-B B-C C-A C-D", "A-B B-C C-A C-D*2")), "--out", scratch.PathOf("plan.json"));
        var verified = Shell.Waveplan("verify", scratch.PathOf("plan.json"));

        Assert.Equal((1, 1), (outcome.Status, verified.Status));
        Assert.Contains("link L4 is a bridge", outcome.Errors);
        Assert.Contains("a failure of link L4 splits the IP network", verified.Output);
    }

    [Fact]
    public void Verify_finds_a_plan_that_was_tampered_with()
    {
        var plan = Shell.Waveplan("map", "examples/nsfnet.json", "--solver", "fastsurv", "--json").Plan;
        plan.Objective--;
        var outcome = Shell.Waveplan("verify", scratch.Write("plan.json", plan));

        Assert.Equal(1, outcome.Status);
        Assert.Contains("the plan claims an objective of", outcome.Output);
    }

    [Theory]
    [InlineData("--time-limt 3", "Did you mean \"--time-limit\"?")]
    [InlineData("--time-limit 0", "--time-limit takes a number of seconds")]
    [InlineData("--solver eda", "--solver takes one of auto, fastsurv, ea, aco, ilp")]
    [InlineData("--solver ea --set populaton=5", "Did you mean \"population\"?")]
    [InlineData("--solver ea --set population=1", "--set population: \"1\" is not a whole number from 2")]
    [InlineData("--set rounds", "--set takes name=value")]
    [InlineData("--one-way", "IP links are always duplex")]
    [InlineData("missing.json", "there is no such file")]
    public void Bad_usage_exits_with_2_and_touches_no_output(string arguments, string message)
    {
        var earlier = scratch.Write("plan.json", "earlier");
        var target = arguments.Contains(".json") ? scratch.Folder : earlier;
        var outcome = Shell.Waveplan(["map", "examples/nsfnet.json", .. arguments.Split(' '), "--out", target]);

        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Contains(message, outcome.Errors);
        Assert.Equal("earlier", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Folder))));
    }

    [Theory]
    [InlineData("--out", "plan.xls")]
    [InlineData("--out", "plan.html")]
    [InlineData("--report", "plan.pdf")]
    public void An_output_named_for_another_format_is_refused(string option, string name)
    {
        var outcome = Shell.Waveplan("map", "examples/nsfnet.json", option, scratch.PathOf(name));
        Assert.Equal((2, false), (outcome.Status, File.Exists(scratch.PathOf(name))));
    }

    [Theory]
    [InlineData("verfy plan.json", "verify")]
    [InlineData("domain craete core", "create")]
    public void A_misspelt_command_gets_a_suggestion(string arguments, string meant) =>
        Assert.Contains($"Did you mean \"{meant}\"?", Shell.Waveplan(arguments.Split(' ')).Errors);

    [Fact]
    public void A_plan_never_replaces_its_own_input()
    {
        var input = scratch.Write("ring.json", Sketch.Of("A-B B-C C-A", "A-B B-C C-A"));
        Assert.All([input, scratch.Folder],
            target => Assert.Contains("is also an input", Shell.Waveplan("map", input, "--out", target).Errors));
    }

    [Theory]
    [InlineData("--out")]
    [InlineData("--report")]
    public void An_output_that_cannot_be_created_is_found_before_the_search(string option)
    {
        // The ants would run to the time limit, and no file system takes so long a name.
        var outcome = Shell.Waveplan(
            "map", "examples/nsfnet.json", "--solver", "aco", "--time-limit", "3600", option, scratch.PathOf(new string('x', 300)));

        Assert.Equal((3, ""), (outcome.Status, outcome.Output));
        Assert.Contains("cannot write", outcome.Errors);
    }

    [Fact]
    public void Help_lists_each_solver_with_its_parameters_and_defaults()
    {
        var help = Shell.Waveplan("map", "--help");
        Assert.Equal(0, help.Status);
        Assert.All(["fastsurv:", "restarts=10", "population=50", "variant=elitist", "relaxation=none"],
            words => Assert.Contains(words, help.Output));
    }

    [Fact]
    public void An_interrupted_search_keeps_its_best_plan()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs POSIX signals.");

        // The ants run to the time limit. The note about the demands shows that the command is under way.
        using var process = Shell.Start(
            Shell.WaveplanPath, "map", "examples/nsfnet.json", "--demands", "examples/nsfnet-ip-links.csv",
            "--solver", "aco", "--time-limit", "3600", "--json");
        Assert.StartsWith("note:", process.StandardError.ReadLine());
        Shell.Run("sh", "-c", $"kill -TERM {process.Id.ToString(CultureInfo.InvariantCulture)}");
        var plan = Shell.Finish(process).Plan;

        Assert.Equal((StopReason.Cancelled, 21), (plan.StopReason, plan.Lightpaths.Count));
    }

    [Fact]
    public void Control_codes_in_names_do_not_reach_the_terminal()
    {
        var outcome = Shell.Waveplan(
            "map", scratch.Write("odd.json", Sketch.Of("A\u001b[2J-B B-C C-A\u001b[2J", "A\u001b[2J-B B-C C-A\u001b[2J")));
        Assert.Contains("A\\u001b[2J", outcome.Output);
        Assert.DoesNotContain('\u001b', outcome.Output);
    }

    [Fact]
    public void Paths_tells_parallel_links_apart()
    {
        var file = scratch.Write("parallel.json", Sketch.Of("A-B:30 A-B:10 A-B:20"));
        var outcome = Shell.Waveplan("paths", file, "--from", "B", "--to", "A", "-k", "5", "--cost", "km", "--json");
        var routes = System.Text.Json.Nodes.JsonNode.Parse(outcome.Output)["routes"];

        Assert.Equal(["B L2 10", "B L3 20", "B L1 30"],
            routes.AsArray().Select(route => $"{route["nodes"][0]} {route["links"][0]} {route["lengthKm"]}"));
        Assert.Equal(2, Shell.Waveplan("paths", file, "--from", "A", "--to", "C").Status);
    }
}
