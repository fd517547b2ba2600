using System.CommandLine;

namespace Waveplan.Benchmarks;

/// <summary>One call of <c>waveplan map</c> over a folder against one call of an ILP script, whole process against whole process.</summary>
internal sealed class MapRaceSuite : Suite
{
    private const int MostNodes = 100;

    private readonly Option<FileInfo> waveplan = new("--waveplan") { Description = "The built waveplan executable.", Required = true };
    private readonly Option<FileInfo> peer =
        new("--ilp") { Description = "A script that takes SECONDS FILE... and prints a CSV row for each.", Required = true };

    public MapRaceSuite()
        : base("map-race", $"Race the command against an ILP solver on the instances of up to {MostNodes} nodes.", seconds: 60)
    {
        Add(waveplan);
        Add(peer);
    }

    protected override void Run(ParseResult parsed)
    {
        var files = Files(parsed, ".json").Where(file => Read(file).Network.Nodes.Count <= MostNodes).ToList();
        var options = OptionsOf(parsed);
        var seconds = $"{options.TimeLimit.TotalSeconds}";
        string[] flags = ["--time-limit", seconds, "--threads", $"{options.Threads}", "--seed", $"{options.Seed}"];
        var ours = Peer.Run(parsed.GetRequiredValue(waveplan).FullName, ["map", .. files, .. flags]);
        var theirs = Peer.Run(Peer.Python, [parsed.GetRequiredValue(peer).FullName, seconds, .. files]);

        Header("Program", "Instances", "Proven", "Seconds", "Ratio");
        var proven = ours.Lines.Count(line => line.Contains("(proven", StringComparison.Ordinal));
        var provenByPeer = theirs.Lines.Count(line => line.Split(',')[1] != "bound");
        Row("`waveplan map`", files.Count, proven, $"{ours.Seconds:0.00}", 1);
        Row("ILP", files.Count, provenByPeer, $"{theirs.Seconds:0.0}", $"{theirs.Seconds / ours.Seconds:0.0}");
    }
}
