using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Benchmarks;

/// <summary>Two networks of 100 nodes and 96 wavelengths, with loads at which shared protection blocks a few per cent.</summary>
internal static class HundredNodes
{
    public const double RandomLoad = 1370;
    public const double GridLoad = 1310;

    private const int Count = 100;
    private const int Side = 10;

    /// <summary>A ring with one random chord at each node.</summary>
    public static Instance Random()
    {
        int[] order = [.. Enumerable.Range(0, Count)];
        new SeededRandom(1).Shuffle(order.AsSpan());
        return Of("100 nodes of degree 3",
        [
            .. Enumerable.Range(0, Count).Select(node => (node, (node + 1) % Count)),
            .. order.Chunk(2).Select(ends => (ends[0], ends[1])),
        ]);
    }

    public static Instance Grid() => Of("10 × 10 grid",
    [
        .. Enumerable.Range(0, Count).Where(node => node % Side < Side - 1).Select(node => (node, node + 1)),
        .. Enumerable.Range(0, Count - Side).Select(node => (node, node + Side)),
    ]);

    private static Instance Of(string name, List<(int Source, int Target)> links) => new()
    {
        Name = name,
        Network = new Network
        {
            Wavelengths = 96,
            Nodes = { Enumerable.Range(0, Count).Select(node => new Node { Id = $"N{node}" }) },
            Links = { links.Select((link, at) => new Link { Id = $"L{at}", Source = $"N{link.Source}", Target = $"N{link.Target}" }) },
        },
    };
}
