using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>What one policy did at one load.</summary>
/// <param name="Policy">The policy's name.</param>
/// <param name="Load">In Erlangs, for the whole network.</param>
/// <param name="Requests">All that were decided, with the warm-up.</param>
/// <param name="Counted">Those after the warm-up, which the other figures are about.</param>
/// <param name="BlockedBy">The number blocked for each reason that occurred.</param>
/// <param name="Interval">The 95 % confidence interval of the blocking.</param>
/// <param name="MovedBackups">How often another connection's backup moved.</param>
/// <param name="Seconds">The time that the run took.</param>
internal sealed record SimulationPoint(
    string Policy, double Load, long Requests, long Counted, IReadOnlyDictionary<Reason, long> BlockedBy,
    (double Low, double High)? Interval,
    long MovedBackups, double Seconds)
{
    public long Blocked => BlockedBy.Values.Sum();

    /// <summary>Null if the run was stopped during its warm-up.</summary>
    public double? Blocking => Counted > 0 ? (double)Blocked / Counted : null;
}
