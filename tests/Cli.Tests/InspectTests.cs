using System.Text.Json.Nodes;

namespace Waveplan.Cli.Tests;

public sealed class InspectTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void It_names_every_weak_spot()
    {
        var instance = Sketch.Of("A-B:1 B-C:2 C-A:3 C-D:4 A-B:5", "A-B A-D*2 A-Z");
        instance.Network.RiskGroups.Add([new RiskGroup { Id = "harmless", Links = { "L1", "L2" } },
            new RiskGroup { Id = "duct", Links = { "L2", "L3" } }]);
        var path = scratch.Write("net.json", instance);

        var found = JsonNode.Parse(Shell.Waveplan("inspect", path, "--json").Output);
        var expected = JsonNode.Parse("""
            {"format": "Waveplan JSON", "name": "sketch", "nodes": 5, "links": 5, "parallelLinks": 1, "linksWithoutLength": 0,
             "lengthKm": 15,
             "wavelengths": 96, "riskGroups": 2, "converters": [], "demands": 3, "lightpaths": 4, "oneWay": false, "components": 2,
             "isolatedNodes": ["Z"], "bridges": ["L4"], "cutNodes": ["C"], "splittingRiskGroups": ["duct"],
             "demandsWithoutRoute": ["D3"], "demandsAcrossBridges": ["D2"], "notes": []}
            """);
        Assert.True(JsonNode.DeepEquals(expected, found), found.ToJsonString());

        var outcome = Shell.Waveplan("inspect", path);
        Assert.Equal(0, outcome.Status);
        Assert.Matches(@"Bridges +1: L4 \(C-D\)", outcome.Output);
        Assert.Matches("Cut nodes +1: C", outcome.Output);
    }

    [Fact]
    public void Notes_go_to_standard_error()
    {
        var outcome = Shell.Waveplan("inspect", scratch.Write("links.csv", "from,to\nA,B\nB,B"));
        Assert.Contains("self-loops were dropped", outcome.Errors);
        Assert.DoesNotContain("self-loops", outcome.Output);
    }

    [Fact]
    public void A_file_that_cannot_be_loaded_is_bad_input()
    {
        scratch.Write("links.csv", "from,to\nA,B");
        using (var huge = File.Create(scratch.PathOf("huge.csv")))
        {
            huge.SetLength(3L << 30);
        }

        Assert.All(
            [("link.csv", "no such file. Did you mean \"links.csv\"?"), ("", "is a folder"), ("huge.csv", "larger than the limit")],
            ((string Name, string Message) file) =>
            {
                var outcome = Shell.Waveplan("inspect", scratch.PathOf(file.Name));
                Assert.Equal(2, outcome.Status);
                Assert.Contains(file.Message, outcome.Errors);
            });
    }
}
