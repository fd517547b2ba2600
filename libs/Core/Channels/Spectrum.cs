namespace Waveplan.Core;

/// <summary>
/// Which channels are free: a bit mask of wavelength indices for each fibre. A "fibre" is an arc for one-way lightpaths, and a whole
/// link for duplex ones. Reserved wavelengths, and those beyond a link's number, are never free.
/// </summary>
internal sealed class Spectrum
{
    private readonly FibreGraph graph;
    private readonly int arcShift;
    private readonly ulong[] free;

    /// <param name="graph">The network, with nothing lit.</param>
    /// <param name="oneWay">Whether the two directions of a link are apart.</param>
    /// <param name="wavelengths">Replaces the network's number, and caps the links' own.</param>
    public Spectrum(FibreGraph graph, bool oneWay, int? wavelengths = null)
    {
        this.graph = graph;
        arcShift = oneWay ? 0 : 1;
        FibreCount = graph.ArcCount >> arcShift;
        Width = wavelengths ?? Enumerable.Range(0, graph.LinkCount).Select(graph.Wavelengths).DefaultIfEmpty(1).Max();
        Words = Bits.WordsFor(Width);
        free = new ulong[FibreCount * Words];
        for (var arc = 0; arc < graph.ArcCount; arc++)
        {
            var link = Arc.Link(arc);
            Bits.Fill(Mask(arc), wavelengths is null || graph.HasOwnWavelengths(link) ? Math.Min(Width, graph.Wavelengths(link)) : Width);
            foreach (var reserved in graph.Reserved(link).Where(reserved => reserved < Width))
            {
                Take(arc, reserved);
            }
        }
    }

    /// <summary>One more than the highest wavelength index of any link.</summary>
    public int Width { get; }

    /// <summary>The length of each mask.</summary>
    public int Words { get; }

    public int FibreCount { get; }

    /// <summary>The masks of all fibres, one after another.</summary>
    public ReadOnlySpan<ulong> Masks => free;

    public int FibreOf(int arc) => arc >> arcShift;

    public ReadOnlySpan<ulong> Free(int arc) => Mask(arc);

    public int FreeCount(int arc) => Bits.Count(Mask(arc));

    public bool IsFree(int arc, int wavelength) => Bits.Has(Mask(arc), wavelength);

    public void Take(int arc, int wavelength) => Bits.Clear(Mask(arc), wavelength);

    public void Release(int arc, int wavelength) => Bits.Set(Mask(arc), wavelength);

    public void Take(ReadOnlySpan<int> route, ReadOnlySpan<int> wavelengths)
    {
        for (var hop = 0; hop < route.Length; hop++)
        {
            Take(route[hop], wavelengths[hop]);
        }
    }

    public void Release(ReadOnlySpan<int> route, ReadOnlySpan<int> wavelengths)
    {
        for (var hop = 0; hop < route.Length; hop++)
        {
            Release(route[hop], wavelengths[hop]);
        }
    }

    /// <summary>Takes over the state of another spectrum of the same shape.</summary>
    public void CopyFrom(Spectrum other) => other.free.CopyTo(free, 0);

    /// <summary>Writes the wavelengths that are free on every arc of a route.</summary>
    public void FreeAlong(ReadOnlySpan<int> route, Span<ulong> common)
    {
        Mask(route[0]).CopyTo(common);
        foreach (var arc in route[1..])
        {
            Bits.Intersect(common, Mask(arc));
        }
    }

    /// <summary>Finds the lowest free wavelengths for a route, with as few conversions as possible. Takes nothing.</summary>
    /// <param name="route">The arcs to light.</param>
    /// <param name="converters">For each node, whether the wavelength may change there.</param>
    /// <param name="wavelengths">Gets one wavelength index for each arc.</param>
    public bool TryFirstFit(ReadOnlySpan<int> route, ReadOnlySpan<bool> converters, Span<int> wavelengths)
    {
        Span<ulong> common = stackalloc ulong[Words];
        for (var start = 0; start < route.Length;)
        {
            // Going as far as one wavelength reaches before each conversion gives the fewest conversions.
            var (end, wavelength) = (start, -1);
            common.Fill(ulong.MaxValue);
            for (var hop = start; hop < route.Length && Bits.Overlap(common, Mask(route[hop])); hop++)
            {
                Bits.Intersect(common, Mask(route[hop]));
                if (hop + 1 == route.Length || converters[graph.Head(route[hop])])
                {
                    (end, wavelength) = (hop + 1, Bits.First(common));
                }
            }

            if (end == start)
            {
                return false;
            }

            wavelengths[start..end].Fill(wavelength);
            start = end;
        }

        return true;
    }

    private Span<ulong> Mask(int arc) => free.AsSpan(FibreOf(arc) * Words, Words);
}
