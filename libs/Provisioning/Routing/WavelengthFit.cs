using System.Numerics;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>Chooses wavelengths for a given route, by the rules of the published policies. It takes nothing.</summary>
internal sealed class WavelengthFit(LiveNetwork network)
{
    private readonly Spectrum spectrum = network.Spectrum;
    private readonly int[] wavelengths = new int[network.Graph.NodeCount];

    /// <summary>By hops and wavelength, the wavelengths of a route with no conversion, which all such routes share.</summary>
    private readonly int[]?[]?[] unconverted = new int[network.Graph.NodeCount][][];

    /// <summary>The lowest free wavelength, with as few conversions as possible.</summary>
    public LitRoute? FirstFree(int[] route)
    {
        for (var word = 0; word < spectrum.Words; word++)
        {
            var common = ulong.MaxValue;
            foreach (var arc in route)
            {
                common &= spectrum.Free(arc)[word];
            }

            if (common != 0)
            {
                return Throughout(route, (word << 6) + BitOperations.TrailingZeroCount(common));
            }
        }

        return network.HasConverters && spectrum.TryFirstFit(route, network.Converters, wavelengths)
            ? new LitRoute(route, wavelengths[..route.Length])
            : null;
    }

    /// <summary>A backup on the lowest wavelengths that are free, or that it may share.</summary>
    public LitRoute? FirstBackup(int[] route, int[] risks, Scheme scheme) => Backup(route, risks, scheme, sparing: false).Backup;

    /// <summary>The backup that takes the fewest free channels, and their number: CB in Le's equation 2.</summary>
    public (LitRoute? Backup, int NewChannels) CheapestBackup(int[] route, int[] risks, Scheme scheme) =>
        Backup(route, risks, scheme, sparing: true);

    private LitRoute Throughout(int[] route, int wavelength)
    {
        var byWavelength = unconverted[route.Length] ??= new int[spectrum.Width][];
        return new LitRoute(route, byWavelength[wavelength] ??= LitRoute.On(route, wavelength).Wavelengths);
    }

    private (LitRoute? Backup, int NewChannels) Backup(int[] route, int[] risks, Scheme scheme, bool sparing)
    {
        if (scheme == Scheme.Dedicated)
        {
            return (FirstFree(route), route.Length);
        }

        var total = 0;
        for (int start = 0, end = 1; end <= route.Length; end++)
        {
            if (end == route.Length || network.Converters[network.Graph.Tail(route[end])])
            {
                var (wavelength, newChannels) = Segment(route.AsSpan(start..end), risks, sparing);
                if (wavelength < 0)
                {
                    return default;
                }

                wavelengths.AsSpan(start..end).Fill(wavelength);
                (start, total) = (end, total + newChannels);
            }
        }

        return (new LitRoute(route, wavelengths[..route.Length]), total);
    }

    /// <summary>The wavelength for a stretch between converters, or −1.</summary>
    private (int Wavelength, int NewChannels) Segment(ReadOnlySpan<int> arcs, int[] risks, bool sparing)
    {
        Span<ulong> usable = stackalloc ulong[spectrum.Words];
        usable.Fill(ulong.MaxValue);
        foreach (var arc in arcs)
        {
            for (var word = 0; word < usable.Length; word++)
            {
                var shareable = network.Channels.Shared(arc)[word] & ~network.Channels.Needed(arc, word, risks);
                usable[word] &= spectrum.Free(arc)[word] | shareable;
            }
        }

        var best = (Wavelength: -1, NewChannels: int.MaxValue);
        foreach (var wavelength in Bits.Of(usable))
        {
            var newChannels = 0;
            foreach (var arc in arcs)
            {
                newChannels += spectrum.IsFree(arc, wavelength) ? 1 : 0;
            }

            best = newChannels < best.NewChannels ? (wavelength, newChannels) : best;
            if (!sparing)
            {
                break;
            }
        }

        return best;
    }
}
