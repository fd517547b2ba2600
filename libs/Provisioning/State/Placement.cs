using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>A new backup for a live connection.</summary>
internal readonly record struct Move(LiveConnection Connection, LitRoute Backup);

/// <summary>A policy's answer by index: lightpaths and the moves that make room for them, or the reason why there are none.</summary>
internal readonly record struct Placement(LitRoute? Working, LitRoute? Backup, Move[] Moves, Reason Reason = Reason.Unspecified)
{
    public static Placement NoSpectrum => Blocked(Reason.NoSpectrum);

    /// <summary>The policy met no route, or no disjoint pair, though one may exist.</summary>
    public static Placement NoCandidate => Blocked(Reason.SearchStopped);

    public static Placement Blocked(Reason reason) => new(null, null, [], reason);
}
