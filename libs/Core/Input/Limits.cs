namespace Waveplan.Core;

/// <summary>The largest instance that Waveplan accepts.</summary>
internal static class Limits
{
    public const int Nodes = 50_000;
    public const int Links = 100_000;
    public const int RiskGroups = 100_000;
    public const int Lightpaths = 250_000;
    public const int Wavelengths = 4_096;
    public const double LengthKm = 1_000_000;
}
