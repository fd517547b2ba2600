using System.Runtime.Intrinsics;
using Waveplan.Core;

namespace Waveplan.Solvers.Assignment;

/// <summary>One link of a lightpath, and the wavelength index on it.</summary>
internal readonly record struct Hop(int Arc, int Wavelength);

/// <summary>
/// Who holds each channel, and the toll for taking it from them, laid out so that one vector covers 32 wavelengths of a fibre.
/// No two lightpaths ever share a channel. Each thread needs its own.
/// </summary>
internal sealed class ChannelBoard
{
    /// <summary>The highest toll. Several still add up to less than <see cref="LaneArray.Never"/>.</summary>
    public const int MostToll = 12_000;

    private const int Nobody = -1;

    private readonly Traffic traffic;
    private readonly Spectrum dark;
    private readonly int[] holders;
    private readonly Hop[][] routes;
    private readonly int[] lengths;

    /// <param name="traffic">The problem.</param>
    /// <param name="width">The most wavelengths that will ever be open. They all are at first.</param>
    public ChannelBoard(Traffic traffic, int width)
    {
        this.traffic = traffic;
        dark = traffic.Dark(width);
        MostWidth = Math.Min(width, dark.Width);
        Tolls = new LaneArray(traffic.FibreCount, LaneArray.BlocksFor(MostWidth));
        Tags = new LaneArray(Tolls.Rows, Tolls.BlocksInRow);
        Tolls.Blocks.Fill(Vector512<ushort>.AllBitsSet);
        Tolls.Blocks.CopyTo(Tags.Blocks);
        holders = new int[traffic.FibreCount * MostWidth];
        Array.Fill(holders, Nobody);
        routes = new Hop[traffic.LightpathCount][];
        Array.Fill(routes, []);
        lengths = new int[traffic.LightpathCount];
        Resize(MostWidth, []);
    }

    /// <summary>For each fibre and wavelength: 0 if the channel is free, its holder's toll, or never if it is barred.</summary>
    public LaneArray Tolls { get; }

    /// <summary>As <see cref="Tolls"/>, a short name of the holder, which tells when two channels have the same one.</summary>
    public LaneArray Tags { get; }

    public int MostWidth { get; }

    /// <summary>How many wavelengths are open.</summary>
    public int Width { get; private set; }

    public bool IsLit(int lightpath) => lengths[lightpath] > 0;

    public ReadOnlySpan<Hop> RouteOf(int lightpath) => routes[lightpath].AsSpan(0, lengths[lightpath]);

    /// <summary>The lightpath on a channel, or a negative number.</summary>
    public int HolderOf(Hop hop) => holders[(traffic.FibreOf(hop.Arc) * MostWidth) + hop.Wavelength];

    /// <summary>Opens or closes the top wavelengths, and adds the lightpaths that lose theirs to a list.</summary>
    public void Resize(int width, List<int> lifted)
    {
        for (var fibre = 0; fibre < traffic.FibreCount; fibre++)
        {
            for (var wavelength = Math.Min(Width, width); wavelength < Math.Max(Width, width); wavelength++)
            {
                if (holders[(fibre * MostWidth) + wavelength] is >= 0 and var holder)
                {
                    Lift(holder);
                    lifted.Add(holder);
                }

                var usable = wavelength < width && dark.IsFree(traffic.ArcOf(fibre), wavelength);
                Tags[fibre, wavelength] = Tolls[fibre, wavelength] = usable ? default : LaneArray.Never;
            }
        }

        Width = width;
    }

    /// <summary>Puts an unlit lightpath on free channels.</summary>
    public void Light(int lightpath, ReadOnlySpan<Hop> route, int toll)
    {
        if (routes[lightpath].Length < route.Length)
        {
            routes[lightpath] = new Hop[route.Length + 2];
        }

        route.CopyTo(routes[lightpath]);
        lengths[lightpath] = route.Length;
        Mark(lightpath, lightpath, TagOf(lightpath), (ushort)Math.Clamp(toll, 1, MostToll));
    }

    public void SetToll(int lightpath, int toll)
    {
        var (tolls, clamped) = (Tolls, (ushort)Math.Clamp(toll, 1, MostToll));
        foreach (var (arc, wavelength) in RouteOf(lightpath))
        {
            tolls[traffic.FibreOf(arc), wavelength] = clamped;
        }
    }

    public void Lift(int lightpath)
    {
        Mark(lightpath, Nobody, 0, 0);
        lengths[lightpath] = 0;
    }

    public Placement? PlacementOf(int lightpath)
    {
        var route = RouteOf(lightpath);
        var placement = route.IsEmpty ? null : new Placement(new int[route.Length], new int[route.Length]);
        for (var hop = 0; placement is not null && hop < route.Length; hop++)
        {
            (placement.Route[hop], placement.Wavelengths[hop]) = route[hop];
        }

        return placement;
    }

    public Allocation ToAllocation() => new([.. Enumerable.Range(0, lengths.Length).Select(PlacementOf)]);

    /// <summary>Never that of a free or barred channel. Two lightpaths with one tag only make a move look cheaper than it is.</summary>
    private static ushort TagOf(int lightpath) => (ushort)(1 + (lightpath % (LaneArray.Never - 1)));

    private void Mark(int lightpath, int holder, ushort tag, ushort toll)
    {
        foreach (var (arc, wavelength) in RouteOf(lightpath))
        {
            var fibre = traffic.FibreOf(arc);
            (holders[(fibre * MostWidth) + wavelength], Tags[fibre, wavelength], Tolls[fibre, wavelength]) = (holder, tag, toll);
        }
    }
}
