using System.Numerics;
using System.Runtime.InteropServices;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>
/// What each channel costs the lightpath that is being sought, in hops of an empty network. A free channel costs more the fewer its
/// fibre has left, and one that a backup can share costs almost nothing. While backups may be displaced, their channels are on offer
/// too, at a price that rises each time they are fought over.
/// </summary>
internal sealed class ChannelPrices
{
    /// <summary>What the last channel of a fibre costs beyond its hop.</summary>
    private const float LastChannel = 10;

    /// <summary>Scarcity fades over this many times √W free channels, as a fibre's load swings by about √W.</summary>
    private const float ScarcityReach = 1.2f;

    /// <summary>Shared backups can move away later, so their channels weigh much less than lit ones.</summary>
    private const float SharedBackupWeight = 0.25f;

    /// <summary>Even a shared hop costs something, which keeps backups short and the search for them narrow.</summary>
    private const float Sharing = 0.2f;

    private const float Displacement = 0.7f;
    private const float Contested = 3;
    private const float Fragmentation = 1.5f;

    private static readonly Vector<int> LaneBits = new([.. Enumerable.Range(0, Vector<int>.Count).Select(lane => 1 << lane)]);

    private readonly LiveNetwork network;
    private readonly FibreGraph graph;
    private readonly ChannelTable channels;
    private readonly int arcsPerFibre;
    private readonly float[] scarcity;
    private readonly float[] openInto;
    private readonly float[] openOutOf;
    private readonly float[] contests;
    private readonly List<int> contestedChannels = [];

    public ChannelPrices(LiveNetwork network)
    {
        (this.network, graph, channels) = (network, network.Graph, network.Channels);
        arcsPerFibre = network.Spectrum.FibreOf(1) == 0 ? 2 : 1;
        var reach = ScarcityReach * MathF.Sqrt(network.Spectrum.Width);
        scarcity = [.. Enumerable.Range(0, network.Spectrum.Width + 1).Select(left => 1 + (LastChannel * MathF.Exp((1 - left) / reach)))];
        Values = new float[channels.SharerCounts.Length];
        contests = new float[Values.Length];
        openInto = new float[graph.NodeCount * channels.Stride];
        openOutOf = arcsPerFibre == 2 ? openInto : new float[openInto.Length];
    }

    /// <summary>For each channel, its price in the last call.</summary>
    public float[] Values { get; }

    public void ForWorking(RouteRequest request, bool displacing)
    {
        Fill([], displacing);
        CountOpenFibres();
        AddFragmentation();
        BarAvoided(request);
    }

    public void ForBackup(RouteRequest request, int[] risks, Scheme scheme, bool displacing)
    {
        Fill(scheme == Scheme.Shared ? risks : [], displacing);
        BarAvoided(request);
        foreach (var risk in risks)
        {
            foreach (var link in network.Failures.LinksDown(risk))
            {
                Bar(link);
            }
        }
    }

    /// <summary>Makes it dearer to displace backups from a channel again, which keeps two of them from trading it for ever.</summary>
    public void Contest(int channel)
    {
        contests[channel] += Contested;
        contestedChannels.Add(channel);
    }

    public void ForgetContests()
    {
        foreach (var channel in contestedChannels)
        {
            contests[channel] = 0;
        }

        contestedChannels.Clear();
    }

    /// <summary>All ones in the lanes whose bit is set.</summary>
    private static Vector<int> Lanes(ulong bits) => Vector.Equals(new Vector<int>((int)bits) & LaneBits, LaneBits);

    /// <summary>With no risks, the lightpath shares nothing, and so displaces every backup on a channel.</summary>
    private void Fill(int[] risks, bool displacing)
    {
        var (weight, perChannel, perSharer) = risks.Length > 0 ? (SharedBackupWeight, Displacement, 0f) : (1f, 0f, Displacement);
        for (var arc = 0; arc < graph.ArcCount; arc += arcsPerFibre)
        {
            var first = channels.ChannelOf(arc, 0);
            var prices = Blocks(Values, first);
            var sharers = MemoryMarshal.Cast<float, Vector<float>>(channels.SharerCounts.Slice(first, channels.Stride));
            var fought = Blocks(contests, first);
            var ofFree = new Vector<float>(weight * Scarcity(arc));
            var ofHeld = displacing ? ofFree + new Vector<float>(perChannel) : new Vector<float>(float.PositiveInfinity);
            var (free, shareable, held) = (0UL, 0UL, 0UL);
            for (int block = 0, at = 0; block < prices.Length; block++, at += Vector<float>.Count)
            {
                if ((at & 63) == 0 && !network.Outages.Cuts(arc))
                {
                    (free, held) = (network.Spectrum.Free(arc)[at >> 6], channels.Shared(arc)[at >> 6]);
                    shareable = risks.Length == 0 ? 0 : held & ~channels.Needed(arc, at >> 6, risks);
                }

                var price = Vector.ConditionalSelect(
                    Lanes(held >> at), ofHeld + (sharers[block] * perSharer) + fought[block], new Vector<float>(float.PositiveInfinity));
                price = Vector.ConditionalSelect(Lanes(shareable >> at), new Vector<float>(Sharing), price);
                prices[block] = Vector.ConditionalSelect(Lanes(free >> at), ofFree, price);
            }
        }
    }

    /// <summary>A channel that only idle backups hold counts as half free.</summary>
    private float Scarcity(int arc) => scarcity[network.Spectrum.FreeCount(arc) + (Bits.Count(channels.Shared(arc)) / 2)];

    /// <summary>For each node and wavelength, counts the fibres into it and out of it on which that wavelength is not lit.</summary>
    private void CountOpenFibres()
    {
        Array.Clear(openInto);
        Array.Clear(openOutOf);
        for (var arc = 0; arc < graph.ArcCount; arc += arcsPerFibre)
        {
            var into = Blocks(openInto, graph.Head(arc) * channels.Stride);
            var outOf = Blocks(openOutOf, graph.Tail(arc) * channels.Stride);
            var free = network.Spectrum.Free(arc);
            var held = channels.Shared(arc);
            for (int block = 0, at = 0; block < into.Length; block++, at += Vector<float>.Count)
            {
                var open = Vector.ConditionalSelect(Lanes((free[at >> 6] | held[at >> 6]) >> at), Vector<float>.One, Vector<float>.Zero);
                into[block] += open;
                outOf[block] += open;
            }
        }
    }

    /// <summary>
    /// A lit channel is also lost to the routes that would go on, on its wavelength, from the fibres before and after it.
    /// </summary>
    private void AddFragmentation()
    {
        for (var arc = 0; arc < graph.ArcCount; arc += arcsPerFibre)
        {
            var (tail, head) = (graph.Tail(arc), graph.Head(arc));
            var prices = Blocks(Values, channels.ChannelOf(arc, 0));
            var before = Blocks(openInto, tail * channels.Stride);
            var after = Blocks(openOutOf, head * channels.Stride);
            var (perBefore, perAfter) = (Fragmentation / graph.ArcsFrom(tail).Length, Fragmentation / graph.ArcsFrom(head).Length);
            for (var block = 0; block < prices.Length; block++)
            {
                prices[block] += (before[block] * perBefore) + (after[block] * perAfter);
            }
        }
    }

    private void BarAvoided(RouteRequest request)
    {
        foreach (var link in request.AvoidLinks)
        {
            Bar(link);
        }

        foreach (var node in request.AvoidNodes)
        {
            foreach (var arc in graph.ArcsFrom(node))
            {
                Bar(Arc.Link(arc));
            }
        }
    }

    private void Bar(int link) =>
        Values.AsSpan(channels.ChannelOf(Arc.Forward(link), 0), channels.Stride * 2 / arcsPerFibre).Fill(float.PositiveInfinity);

    private Span<Vector<float>> Blocks(float[] lanes, int first) =>
        MemoryMarshal.Cast<float, Vector<float>>(lanes.AsSpan(first, channels.Stride));
}
