using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Waveplan.Cli.Tests;

public sealed class SimulateCommandTests : IDisposable
{
    private const string Header = "id,arrival,holding,source,target\n";

    private readonly Scratch scratch = new();
    private readonly string triangle;

    public SimulateCommandTests()
    {
        var instance = Sketch.Of("A-B B-C C-A", "A-B", wavelengths: 1);
        instance.Name = "R&D <script>";
        instance.Demands[0].AvoidLinks.Add("L1");
        triangle = scratch.Write("triangle.json", instance);
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Several_policies_and_loads_give_a_point_each_in_every_form()
    {
        var (csv, plot, page) = (scratch.PathOf("points.csv"), scratch.PathOf("plot.svg"), scratch.PathOf("page.html"));
        var points = Points(
            "--policy", "auto,pibwa", "--load", "0.5,3", "--requests", "2e3", "-k", "2", "--out", csv, "--plot", plot, "--report", page);

        Assert.Equal([("auto", 0.5), ("auto", 3), ("pibwa", 0.5), ("pibwa", 3)],
            points.Select(point => ((string)point["policy"], (double)point["load"])));
        Assert.All(points, point => Assert.Equal(2000, (int)point["requests"]));
        Assert.All(points, point => Assert.InRange((double)point["blocking"], (double)point["low"], (double)point["high"]));
        Assert.Equal((int)points[1]["blocked"], (int)points[3]["blockedBy"]["REASON_NO_SPECTRUM"]);
        Assert.Equal(["blocking", .. points.Select(point => $"{point["blocking"]}")],
            File.ReadLines(csv).Select(line => line.Split(',')[5]));
        Assert.Contains("R&D <script>", XDocument.Parse(File.ReadAllText(plot)).Root.Value);
        Assert.DoesNotContain("<script>", File.ReadAllText(page));
    }

    [Fact]
    public void A_name_that_promises_another_format_gets_a_note() => Assert.Contains(
        "will hold JSON",
        Shell.Waveplan("simulate", triangle, "--load", "1", "--requests", "99", "--out", scratch.PathOf("s.xlsx")).Errors);

    [Fact]
    public void A_trace_is_replayed_and_logged()
    {
        var (trace, log) = (scratch.Write("trace.csv", Header + "a,0,2,A,B\nb,1,1,B,A\na,2,1,C,A\n"), scratch.PathOf("log.jsonl"));
        var outcome = Shell.Waveplan("simulate", triangle, "--trace", trace, "--log", log);

        Assert.Contains("33.333 %", outcome.Output);
        var lines = File.ReadLines(log).Select(line => JsonNode.Parse(line)).ToList();
        Assert.Equal(["a", "b", "a"], lines.Select(line => (string)line["id"]));
        Assert.Equal("""{"nodes":["A","C","B"],"links":["L3","L2"],"wavelengths":[1,1]}""", lines[0]["backup"].ToJsonString());
        Assert.Equal("REASON_NO_SPECTRUM", (string)lines[1]["reason"]);
    }

    [Fact]
    public void Traffic_from_demands_keeps_their_constraints() =>
        Assert.Equal(
            90, (int)Points("--load", "1", "--requests", "100", "--traffic", "demands")[0]["blockedBy"]["REASON_NO_DISJOINT_ROUTE"]);

    [Fact]
    public void A_time_limit_ends_a_run_with_what_it_has()
    {
        var points = Points("--load", "1", "--requests", "1e15", "--time-limit", "0.2", "--plot", scratch.PathOf("plot.svg"));
        Assert.InRange((long)points[0]["requests"], 0, (long)1e12);
    }

    [Fact]
    public void A_bad_trace_is_refused_by_line_and_writes_nothing()
    {
        var (trace, log) = (scratch.Write("trace.csv", Header + "a,5,1,A,Z\nb,6,1,A,B\nc,4,1,A,B\n"), scratch.Write("log.jsonl", "kept"));
        var outcome = Shell.Waveplan("simulate", triangle, "--trace", trace, "--log", log);

        Assert.Equal(2, outcome.Status);
        Assert.Contains("trace.csv:2: no node \"Z\"", outcome.Errors);
        Assert.Contains("trace.csv:4: the arrival 4 is before", outcome.Errors);
        Assert.Equal("kept", File.ReadAllText(log));
    }

    [Theory]
    [InlineData("", "--load: give the load")]
    [InlineData("--load 0", "--load takes")]
    [InlineData("--load 1 --policy ga --scheme none", "--scheme: ga serves only")]
    [InlineData("--load 1 --policy ga -k 3", "-k: ga has no parameter")]
    [InlineData("--load 1 --policy auto,pibwa -k 1", "-k: \"1\" is not")]
    [InlineData("--load 1 --scheme none --node-failures", "--node-failures:")]
    [InlineData("--load 1,2 --log log.jsonl", "--log: a log follows one run")]
    [InlineData("--load 1 --trace trace.csv", "--load: it cannot go with --trace")]
    [InlineData("--load 1 --requests 10 --warm-up 10", "--warm-up:")]
    public void An_option_that_cannot_be_honoured_is_refused(string options, string error)
    {
        var outcome = Shell.Waveplan(["simulate", triangle, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        Assert.Equal(2, outcome.Status);
        Assert.Contains(error, outcome.Errors);
    }

    private JsonArray Points(params string[] options)
    {
        var outcome = Shell.Waveplan(["simulate", triangle, "--json", .. options]);
        Assert.True(outcome.Status == 0, outcome.Errors);
        return JsonNode.Parse(outcome.Output)["points"].AsArray();
    }
}
