using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using Waveplan.Core;

namespace Waveplan.Benchmarks;

/// <summary>The ten shortest routes by hops between all pairs of nodes, on one thread, against igraph.</summary>
internal sealed class PathsSuite : Command
{
    private const int K = 10;

    public PathsSuite() : base("paths", "Time the k shortest routes of all pairs against igraph.")
    {
        var file = new Argument<FileInfo>("FILE").AcceptExistingOnly();
        Add(file);
        SetAction(parsed => Run(new FibreGraph(Suite.Read(parsed.GetRequiredValue(file).FullName).Network)));
    }

    private static void Run(FibreGraph graph)
    {
        var ours = Enumerable.Range(0, 30).Select(_ => AllPairs(graph)).ToList();
        var links = Enumerable.Range(0, graph.LinkCount).Select(link => $"{graph.Tail(Arc.Forward(link))}-{graph.Head(Arc.Forward(link))}");
        var theirs = Peer.Run(Peer.Python, [Path.Combine(AppContext.BaseDirectory, "igraph_paths.py"), $"{K}", .. links]).Lines;
        var (best, peer) = (ours.Min(run => run.Seconds), double.Parse(theirs[1], CultureInfo.InvariantCulture));

        Suite.Header("Program", "Hops", "ms", "Ratio");
        Suite.Row("Waveplan, warm", ours[0].Hops, $"{best * 1e3:0.0}", 1);
        Suite.Row("Waveplan, first call", ours[0].Hops, $"{ours[0].Seconds * 1e3:0.0}", $"{ours[0].Seconds / best:0.0}");
        Suite.Row("igraph, best of 3", theirs[0], $"{peer * 1e3:0}", $"{peer / best:0.0}");
    }

    private static (int Hops, double Seconds) AllPairs(FibreGraph graph)
    {
        var clock = Stopwatch.StartNew();
        var finder = new KShortestRoutes(graph, graph.ArcCosts(km: false));
        var hops = Enumerable.Range(0, graph.NodeCount)
            .Sum(target => Enumerable.Range(0, target).Sum(source =>
                finder.Find(new RouteRequest(source, target), K).Sum(route => route.Length)));
        return (hops, clock.Elapsed.TotalSeconds);
    }
}
