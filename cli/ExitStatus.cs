namespace Waveplan.Cli;

/// <summary>What the process tells its caller.</summary>
internal static class ExitStatus
{
    public const int Done = 0;

    /// <summary>A required demand is unserved, a mapping is not survivable, or a plan has a fault.</summary>
    public const int Shortfall = 1;

    public const int BadInput = 2;

    public const int Failed = 3;
}
