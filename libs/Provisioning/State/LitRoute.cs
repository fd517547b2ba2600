namespace Waveplan.Provisioning;

/// <summary>A route with a wavelength index for each of its arcs. Nobody changes the arrays.</summary>
internal sealed class LitRoute(int[] arcs, int[] wavelengths)
{
    public int[] Arcs => arcs;

    public int[] Wavelengths => wavelengths;

    public int Hops => arcs.Length;

    /// <summary>The route on one wavelength throughout.</summary>
    public static LitRoute On(int[] arcs, int wavelength)
    {
        var wavelengths = new int[arcs.Length];
        for (var hop = 0; hop < wavelengths.Length; hop++)
        {
            wavelengths[hop] = wavelength;
        }

        return new LitRoute(arcs, wavelengths);
    }

    public bool SameAs(LitRoute? other) =>
        other is not null && arcs.AsSpan().SequenceEqual(other.Arcs) && wavelengths.AsSpan().SequenceEqual(other.Wavelengths);
}
