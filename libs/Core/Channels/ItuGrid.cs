namespace Waveplan.Core;

/// <summary>The 50 GHz grid of ITU-T G.694.1. Wavelength 1 is n = -35, so that 96 wavelengths fill the C band.</summary>
internal static class ItuGrid
{
    public const long SpacingMhz = 50_000;

    private const long AnchorMhz = 193_100_000;
    private const int FirstN = -35;

    /// <summary>The grid number n of a wavelength that counts from 1.</summary>
    public static int N(int wavelength) => FirstN + wavelength - 1;

    public static long CentreMhz(int wavelength) => AnchorMhz + (SpacingMhz * N(wavelength));

    public static long LowerMhz(int wavelength) => CentreMhz(wavelength) - (SpacingMhz / 2);

    public static long UpperMhz(int wavelength) => CentreMhz(wavelength) + (SpacingMhz / 2);

    public static double CentreThz(int wavelength) => CentreMhz(wavelength) / 1e6;
}
