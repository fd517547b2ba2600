using System.Text.Json.Nodes;

namespace Waveplan.Reports.Tests;

public sealed class ReportCommandTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly Instance triangle = Sketch.Of("A-B:1000 B-C:1000 C-A:1000", "A-B");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void With_several_files_the_report_option_names_a_folder()
    {
        var outcome = Shell.Waveplan("assign", scratch.Write("one.json", triangle), scratch.Write("two.json", triangle),
            "--solver", "first-fit", "--report", scratch.PathOf("pages"));

        Assert.Equal(0, outcome.Status);
        Assert.Equal(["one.html", "two.html"], Directory.GetFiles(scratch.PathOf("pages")).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void A_page_never_replaces_an_input_or_the_plan()
    {
        var (plan, network, both) = (scratch.Write("plan.json", Plans.Assign(triangle)), scratch.Write("net.json", triangle),
            scratch.PathOf("both"));

        Outcome[] outcomes =
            [Shell.Waveplan("report", plan, "--out", plan), Shell.Waveplan("assign", network, "--out", both, "--report", both)];

        Assert.All(outcomes, outcome =>
        {
            Assert.Equal(2, outcome.Status);
            Assert.Contains("Choose another name", outcome.Errors);
        });
    }

    [Fact]
    public void A_plan_with_a_fault_gets_no_page()
    {
        var plan = Plans.Protect(triangle);
        plan.Objective--;

        var outcome = Shell.Waveplan("report", scratch.Write("plan.json", plan), "--out", scratch.PathOf("page.html"));

        Assert.Equal(2, outcome.Status);
        Assert.Contains("claims an objective of 2", outcome.Errors);
        Assert.False(File.Exists(scratch.PathOf("page.html")));
    }

    [Theory]
    [InlineData("verify")]
    [InlineData("report", "page.html")]
    [InlineData("convert", "plan.csv")]
    [InlineData("convert", "plan.xlsx")]
    public void Every_command_on_plans_takes_a_live_export_with_connections_in_every_state(string command, string output = null)
    {
        var plan = Plans.Live(Plans.Protect(Sketch.Of("A-B B-C C-A C-D C-D", "A-B C-D A-B")));

        string[] target = output is null ? [] : ["--out", scratch.PathOf(output)];
        var outcome = Shell.Waveplan([command, scratch.Write("plan.json", plan), .. target]);

        Assert.Equal(3, plan.Lightpaths.DistinctBy(lightpath => lightpath.State).Count());
        Assert.True(outcome.Status == 0, outcome.Errors);
        if (output == "plan.csv")
        {
            Assert.Contains(",L1,,,,,,,CONNECTION_STATE_UNPROTECTED,", File.ReadAllLines(scratch.PathOf(output))[1]);
        }
    }

    [Fact]
    public void Verify_gives_pairs_and_availability_by_the_figures_that_it_is_told()
    {
        var plan = scratch.Write("plan.json", Plans.Protect(triangle));

        var told = Shell.Waveplan("verify", plan, "--json", "--cut-rate", "10", "--repair-hours", "876");
        var json = JsonNode.Parse(told.Output)["resilience"];
        var text = Shell.Waveplan("verify", plan).Output;

        // Each link is down for half of the time.
        Assert.Equal(1 - (0.5 * 0.75), json["availability"][0]["availability"].GetValue<double>(), 1e-12);
        Assert.Equal(2, json["worstPairs"].AsArray().Count);
        Assert.Contains("link L1 + link L2: 1 of 1 lightpath lost", text);
        Assert.Contains("2 times a year per 1,000 km", text);
    }
}
