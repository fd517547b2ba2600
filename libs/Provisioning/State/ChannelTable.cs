using System.Numerics;
using System.Runtime.InteropServices;
using Waveplan.Core;

namespace Waveplan.Provisioning;

/// <summary>
/// Who holds each channel. A channel is free; or lit by one lightpath alone; or shared by idle backups that no failure needs together;
/// or borrowed, when a detour lights it and the backups that remain on it must wait. Masks run fibre after fibre.
/// </summary>
internal sealed class ChannelTable
{
    private const long MostChannels = 1 << 24;

    private readonly int words;
    private readonly ulong[] shared;
    private readonly ulong[] borrowed;
    private readonly ulong[]?[] neededOn;
    private readonly List<LiveConnection>?[] sharers;
    private readonly float[] sharerCounts;

    /// <exception cref="InvalidInputException">The network has too many channels.</exception>
    public ChannelTable(Spectrum spectrum, int failureCount)
    {
        Spectrum = spectrum;
        words = spectrum.Words;
        Stride = (spectrum.Width + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;
        if ((long)spectrum.FibreCount * spectrum.Width is > MostChannels and var channels)
        {
            throw new InvalidInputException("network", $"{channels:N0} channels are more than the {MostChannels:N0} of a live network.");
        }

        shared = new ulong[spectrum.FibreCount * words];
        borrowed = new ulong[shared.Length];
        neededOn = new ulong[failureCount][];
        sharers = new List<LiveConnection>[spectrum.FibreCount * Stride];
        sharerCounts = new float[sharers.Length];
    }

    /// <summary>The free channels.</summary>
    public Spectrum Spectrum { get; }

    /// <summary>The channel numbers that each fibre takes: its wavelengths, rounded up to whole vectors.</summary>
    public int Stride { get; }

    /// <summary>For each channel, the number of shared backups on it.</summary>
    public ReadOnlySpan<float> SharerCounts => sharerCounts;

    public int ChannelOf(int arc, int wavelength) => (Spectrum.FibreOf(arc) * Stride) + wavelength;

    /// <summary>The wavelengths of the arc that only idle shared backups hold.</summary>
    public ReadOnlySpan<ulong> Shared(int arc) => Mask(shared, arc);

    public bool IsShared(int arc, int wavelength) => Bits.Has(Mask(shared, arc), wavelength);

    public bool IsBorrowed(int arc, int wavelength) => Bits.Has(Mask(borrowed, arc), wavelength);

    public ReadOnlySpan<LiveConnection> Sharers(int arc, int wavelength) =>
        CollectionsMarshal.AsSpan(sharers[ChannelOf(arc, wavelength)]);

    /// <summary>One word of the arc's wavelengths that some backup needs after one of the failures.</summary>
    public ulong Needed(int arc, int word, ReadOnlySpan<int> failures)
    {
        var (at, needed) = ((Spectrum.FibreOf(arc) * words) + word, 0UL);
        foreach (var failure in failures)
        {
            needed |= neededOn[failure]?[at] ?? 0;
        }

        return needed;
    }

    public bool IsNeeded(int arc, int wavelength, ReadOnlySpan<int> failures) =>
        ((Needed(arc, wavelength >> 6, failures) >> wavelength) & 1) != 0;

    /// <summary>Puts a connection's idle backup on channels that are free, shared or borrowed.</summary>
    public void Share(LiveConnection connection, LitRoute backup)
    {
        for (var hop = 0; hop < backup.Hops; hop++)
        {
            var (arc, wavelength) = (backup.Arcs[hop], backup.Wavelengths[hop]);
            (sharers[ChannelOf(arc, wavelength)] ??= []).Add(connection);
            sharerCounts[ChannelOf(arc, wavelength)]++;
            foreach (var failure in connection.Risks)
            {
                Bits.Set(Mask(neededOn[failure] ??= new ulong[shared.Length], arc), wavelength);
            }

            if (Spectrum.IsFree(arc, wavelength))
            {
                Spectrum.Take(arc, wavelength);
                Bits.Set(Mask(shared, arc), wavelength);
            }
        }
    }

    public void Unshare(LiveConnection connection, LitRoute backup)
    {
        for (var hop = 0; hop < backup.Hops; hop++)
        {
            var (arc, wavelength) = (backup.Arcs[hop], backup.Wavelengths[hop]);
            sharers[ChannelOf(arc, wavelength)]?.Remove(connection);

            // At most one backup needs a channel after a given failure, so one bit is an exact count.
            foreach (var failure in connection.Risks)
            {
                Bits.Clear(Mask(neededOn[failure], arc), wavelength);
            }

            if (--sharerCounts[ChannelOf(arc, wavelength)] == 0 && IsShared(arc, wavelength))
            {
                Bits.Clear(Mask(shared, arc), wavelength);
                Spectrum.Release(arc, wavelength);
            }
        }
    }

    /// <summary>Lights a detour on channels that are free or shared.</summary>
    public void Borrow(LitRoute detour)
    {
        foreach (var (arc, wavelength) in detour.Arcs.Zip(detour.Wavelengths))
        {
            Spectrum.Take(arc, wavelength);
            Bits.Clear(Mask(shared, arc), wavelength);
            Bits.Set(Mask(borrowed, arc), wavelength);
        }
    }

    public void GiveBack(LitRoute detour)
    {
        foreach (var (arc, wavelength) in detour.Arcs.Zip(detour.Wavelengths))
        {
            Bits.Clear(Mask(borrowed, arc), wavelength);
            if (Sharers(arc, wavelength).IsEmpty)
            {
                Spectrum.Release(arc, wavelength);
            }
            else
            {
                Bits.Set(Mask(shared, arc), wavelength);
            }
        }
    }

    private Span<ulong> Mask(ulong[]? masks, int arc) => masks.AsSpan(Spectrum.FibreOf(arc) * words, words);
}
