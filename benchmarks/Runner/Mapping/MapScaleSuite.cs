using System.CommandLine;
using System.Diagnostics;
using Waveplan.Core;
using Waveplan.Exact;
using Waveplan.V1;

namespace Waveplan.Benchmarks;

/// <summary>Large generated mappings: the fibres and the IP links are each a random ring with a random matching, so of degree 3.</summary>
internal sealed class MapScaleSuite : Command
{
    public MapScaleSuite() : base("map-scale", "Map generated networks of 1,000 nodes and 1,500 IP links.") => SetAction(_ =>
    {
        Suite.Header("Seed", "Status", "Channels", "Bound", "First valid plan, s", "Seconds", "Peak MB");
        foreach (var seed in Enumerable.Range(1, 3))
        {
            var options = new SolveOptions { TimeLimit = TimeSpan.FromSeconds(60) };
            var plan = Planner.Solve(Generate(1_000, new SeededRandom(seed)), MapSuite.Task, options);
            Suite.Row(
                seed, plan.Status, plan.Objective, plan.Bound, $"{plan.Progress.FirstOrDefault(point => point.HasObjective)?.Seconds:0.00}",
                $"{plan.SolveSeconds:0.00}", Process.GetCurrentProcess().PeakWorkingSet64 >> 20);
        }
    });

    private static Instance Generate(int size, SeededRandom random)
    {
        var nodes = Enumerable.Range(1, size).Select(node => $"N{node}").ToArray();
        return new Instance
        {
            Network = new Network
            {
                Nodes = { nodes.Select(id => new Node { Id = id }) },
                Links = { Pairs().Select((ends, index) => new Link { Id = $"L{index + 1}", Source = ends[0], Target = ends[1] }) },
            },
            Demands = { Pairs().Select((ends, index) => new Demand { Id = $"D{index + 1}", Source = ends[0], Target = ends[1] }) },
        };

        List<string[]> Pairs()
        {
            random.Shuffle(nodes.AsSpan());
            var ring = nodes.Select((node, index) => new[] { node, nodes[(index + 1) % size] }).ToList();
            random.Shuffle(nodes.AsSpan());
            return [.. ring, .. nodes.Chunk(2)];
        }
    }
}
