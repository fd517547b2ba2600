using Waveplan.Solvers.Mapping;

namespace Waveplan.Exact.Mapping;

/// <summary>A constraint: the failure may cut at most so many of these lightpaths.</summary>
internal sealed record CutLimit(int Failure, int[] Lightpaths, int Most);

/// <summary>
/// A division of the routers into parts. After any failure, k parts need at least k − 1 IP links between them. With two parts that is
/// the cut-set constraint of Modiano and Narula-Tam; with more it is stronger than any sum of those.
/// </summary>
internal sealed class Partition
{
    private readonly IpNetwork network;
    private readonly int[] between;
    private readonly int[] alone;

    public Partition(IpNetwork network, Func<int, int> partOf)
    {
        this.network = network;
        var part = Enumerable.Range(0, network.Graph.NodeCount).Select(partOf).ToArray();
        var sizes = part.CountBy(label => label).ToDictionary();
        between = [.. network.Lightpaths.Where(lightpath => part[network.Ends(lightpath).Source] != part[network.Ends(lightpath).Target])];
        Parts = sizes.Count;
        alone = [.. Enumerable.Range(0, part.Length).Where(router => sizes[part[router]] == 1)];
        Key = string.Join(' ', between);
    }

    public int Parts { get; }

    /// <summary>The lightpaths between its parts.</summary>
    public IReadOnlyList<int> Between => between;

    /// <summary>Equal for partitions with the same IP links between their parts.</summary>
    public string Key { get; }

    /// <summary>Each router against the rest.</summary>
    public static IEnumerable<Partition> Stars(IpNetwork network) =>
        Enumerable.Range(0, network.Graph.NodeCount).Select(centre => new Partition(network, router => router == centre ? 1 : 0));

    /// <summary>What the partition demands of one failure, or null if it demands nothing.</summary>
    public CutLimit? LimitFor(int failure)
    {
        var lost = network.LostRouter(failure);
        var left = Parts - (alone.Contains(lost) ? 1 : 0);
        var lightpaths = lost < 0 ? between
            : Array.FindAll(between, lightpath => network.Ends(lightpath).Source != lost && network.Ends(lightpath).Target != lost);
        return left < 2 ? null : new CutLimit(failure, lightpaths, lightpaths.Length - (left - 1));
    }
}
