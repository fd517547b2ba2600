using System.Numerics;
using System.Runtime.InteropServices;
using Waveplan.Core;

namespace Waveplan.Provisioning;

/// <summary>
/// The cheapest walk on every wavelength at once, under a positive price for each channel: Bellman and Ford's algorithm with one vector
/// lane for each wavelength. A converter passes its cheapest lane on to all the others, so with converters a walk may have a loop.
/// </summary>
internal sealed class PlaneSearch(LiveNetwork network)
{
    /// <summary>Enough to prefer a route with no conversion among equals.</summary>
    private const float ConversionPrice = 1f / 64;

    private readonly FibreGraph graph = network.Graph;
    private readonly int stride = network.Channels.Stride;
    private readonly float[] distances = new float[network.Graph.NodeCount * network.Channels.Stride];
    private readonly Queue<int> open = new();
    private readonly List<int> arcs = [];
    private readonly List<int> wavelengths = [];

    /// <summary>For each node, where its arcs lead, and the first block (one vector of lanes) of their prices.</summary>
    private readonly (int Head, int FirstBlock)[][] steps =
    [
        .. Enumerable.Range(0, network.Graph.NodeCount).Select(node => Array.ConvertAll(
            network.Graph.ArcsFrom(node).ToArray(),
            arc => (network.Graph.Head(arc), network.Channels.ChannelOf(arc, 0) / Vector<float>.Count))),
    ];

    /// <summary>
    /// For each open node, the blocks that have fallen since its last turn. Bit b stands for the blocks b, b + 64 and so on.
    /// </summary>
    private readonly ulong[] fallen = new ulong[network.Graph.NodeCount];

    private (int Source, int Target) ends;

    /// <summary>For each wavelength, the price of reaching the target on it. Exact within the last search's slack of the least.</summary>
    public ReadOnlySpan<float> AtTarget => At(ends.Target);

    /// <summary>The first wavelength with the least price, among whole blocks.</summary>
    public static int Cheapest(ReadOnlySpan<float> prices) =>
        MemoryMarshal.Cast<float, int>(prices).IndexOf(BitConverter.SingleToInt32Bits(Least(prices)));

    /// <summary>Returns the least price, which is infinite if the target cannot be reached below the ceiling.</summary>
    /// <param name="source">Where walks start.</param>
    /// <param name="target">Where they end.</param>
    /// <param name="prices">For each channel; infinite where barred.</param>
    /// <param name="ceiling">Walks that cost this much are of no interest.</param>
    /// <param name="slack">Nor are those that cost this much more than the cheapest.</param>
    public float Search(int source, int target, float[] prices, float ceiling, float slack)
    {
        ends = (source, target);
        Array.Fill(distances, float.PositiveInfinity);
        At(source).Clear();
        Open(source, ulong.MaxValue);
        var (least, width) = (float.PositiveInfinity, stride / Vector<float>.Count);
        var all = MemoryMarshal.Cast<float, Vector<float>>(distances.AsSpan());
        var step = MemoryMarshal.Cast<float, Vector<float>>(prices.AsSpan());
        while (open.TryDequeue(out var node))
        {
            if (network.Converters[node])
            {
                Convert(At(node));
                fallen[node] = ulong.MaxValue;
            }

            var (blocks, limit) = (fallen[node], float.MinNative(ceiling, least + slack));
            fallen[node] = 0;
            foreach (var (head, firstBlock) in steps[node])
            {
                var fell = Relax(
                    all.Slice(node * width, width), step.Slice(firstBlock, width), all.Slice(head * width, width), blocks, limit);
                if (fell != 0 && head == target)
                {
                    least = Least(AtTarget);
                }
                else if (fell != 0)
                {
                    Open(head, fell);
                }
            }
        }

        return least < ceiling ? least : float.PositiveInfinity;
    }

    /// <summary>The last search's walk that reaches the target on this wavelength, or null if it has a loop.</summary>
    public LitRoute? RouteOn(int wavelength, float[] prices)
    {
        arcs.Clear();
        wavelengths.Clear();
        for (var node = ends.Target; node != ends.Source; node = graph.Tail(arcs[^1]))
        {
            var entry = Entry(node, wavelength, prices);
            if (entry < 0 && network.Converters[node])
            {
                entry = Entry(node, wavelength = Cheapest(At(node)), prices);
            }

            if (entry < 0 || (network.HasConverters && Enters(graph.Tail(entry))))
            {
                return null;
            }

            arcs.Add(entry);
            wavelengths.Add(wavelength);
        }

        arcs.Reverse();
        wavelengths.Reverse();
        return new LitRoute([.. arcs], [.. wavelengths]);
    }

    /// <summary>Lowers the given blocks of an arc's head. Returns the blocks in which a lane fell to the limit or below.</summary>
    private static ulong Relax(Span<Vector<float>> tail, Span<Vector<float>> prices, Span<Vector<float>> head, ulong blocks, float limit)
    {
        var (fell, most) = (0UL, new Vector<float>(limit));
        for (; blocks != 0 && BitOperations.TrailingZeroCount(blocks) is var bit && bit < tail.Length; blocks &= blocks - 1)
        {
            for (var block = bit; block < tail.Length; block += 64)
            {
                var through = tail[block] + prices[block];
                var lower = Vector.LessThan(through, head[block]) & Vector.LessThanOrEqual(through, most);
                fell |= (lower != Vector<int>.Zero ? 1UL : 0UL) << bit;
                head[block] = Vector.MinNative(through, head[block]);
            }
        }

        return fell;
    }

    private static float Least(ReadOnlySpan<float> prices)
    {
        var lanes = new Vector<float>(float.PositiveInfinity);
        foreach (var block in MemoryMarshal.Cast<float, Vector<float>>(prices))
        {
            lanes = Vector.MinNative(lanes, block);
        }

        var least = lanes[0];
        for (var lane = 1; lane < Vector<float>.Count; lane++)
        {
            least = float.MinNative(least, lanes[lane]);
        }

        return least;
    }

    private static void Convert(Span<float> lanes)
    {
        var converted = new Vector<float>(Least(lanes) + ConversionPrice);
        foreach (ref var block in MemoryMarshal.Cast<float, Vector<float>>(lanes))
        {
            block = Vector.MinNative(block, converted);
        }
    }

    private void Open(int node, ulong blocks)
    {
        if (fallen[node] == 0)
        {
            open.Enqueue(node);
        }

        fallen[node] |= blocks;
    }

    /// <summary>An arc that accounts for the node's distance on the wavelength, or −1.</summary>
    private int Entry(int node, int wavelength, float[] prices)
    {
        var distance = At(node)[wavelength];
        foreach (var leaving in graph.ArcsFrom(node))
        {
            var before = At(graph.Head(leaving))[wavelength];
            if (before < distance && before + prices[network.Channels.ChannelOf(Arc.Reverse(leaving), wavelength)] <= distance)
            {
                return Arc.Reverse(leaving);
            }
        }

        return -1;
    }

    private bool Enters(int node)
    {
        foreach (var arc in arcs)
        {
            if (graph.Head(arc) == node)
            {
                return true;
            }
        }

        return false;
    }

    private Span<float> At(int node) => distances.AsSpan(node * stride, stride);
}
