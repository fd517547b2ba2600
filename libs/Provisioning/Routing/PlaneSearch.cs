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
    private readonly bool[] isOpen = new bool[network.Graph.NodeCount];
    private readonly List<int> arcs = [];
    private readonly List<int> wavelengths = [];
    private (int Source, int Target) ends;

    /// <summary>For each wavelength, the price of reaching the target on it. Exact within the last search's slack of the least.</summary>
    public ReadOnlySpan<float> AtTarget => At(ends.Target);

    public static int Cheapest(ReadOnlySpan<float> prices)
    {
        var best = 0;
        for (var lane = 1; lane < prices.Length; lane++)
        {
            best = prices[lane] < prices[best] ? lane : best;
        }

        return best;
    }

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
        open.Enqueue(source);
        var least = float.PositiveInfinity;
        while (open.TryDequeue(out var node))
        {
            isOpen[node] = false;
            if (network.Converters[node])
            {
                Convert(At(node));
            }

            foreach (var arc in graph.ArcsFrom(node))
            {
                var head = graph.Head(arc);
                if (!Relax(At(node), prices.AsSpan(network.Channels.ChannelOf(arc, 0), stride), At(head), Math.Min(ceiling, least + slack)))
                {
                    continue;
                }

                if (head == target)
                {
                    least = AtTarget[Cheapest(AtTarget)];
                }
                else if (!isOpen[head])
                {
                    isOpen[head] = true;
                    open.Enqueue(head);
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

    /// <summary>Lowers the lanes of an arc's head. Returns whether one fell to the limit or below.</summary>
    private static bool Relax(Span<float> tail, Span<float> prices, Span<float> head, float limit)
    {
        var from = MemoryMarshal.Cast<float, Vector<float>>(tail);
        var step = MemoryMarshal.Cast<float, Vector<float>>(prices);
        var to = MemoryMarshal.Cast<float, Vector<float>>(head);
        var (fell, most) = (Vector<int>.Zero, new Vector<float>(limit));
        for (var block = 0; block < from.Length; block++)
        {
            var through = from[block] + step[block];
            fell |= Vector.LessThan(through, to[block]) & Vector.LessThanOrEqual(through, most);
            to[block] = Vector.MinNative(through, to[block]);
        }

        return fell != Vector<int>.Zero;
    }

    private static void Convert(Span<float> lanes)
    {
        var converted = new Vector<float>(lanes[Cheapest(lanes)] + ConversionPrice);
        foreach (ref var block in MemoryMarshal.Cast<float, Vector<float>>(lanes))
        {
            block = Vector.MinNative(block, converted);
        }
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
