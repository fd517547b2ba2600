using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>How a connection stood before a failure or a repair.</summary>
internal sealed record Standing(Holding Holding, Health Health)
{
    public static List<Standing> OfAll(ConnectionTable table, FailureResponse response) =>
        [.. table.OldestFirst.Select(live => new Standing(Holding.Of(live), response.HealthOf(live)))];

    /// <summary>What has happened to the connection since: first to its traffic, then to its protection.</summary>
    public IEnumerable<ChangeKind> Changes(FailureResponse response)
    {
        var now = Holding.Connection;
        var health = response.HealthOf(now);
        var rerouted = Differ(Holding.Detour, now.Detour);
        if (rerouted)
        {
            yield return now.Detour is null ? ChangeKind.Reverted : ChangeKind.Switched;
        }
        else if ((Health == Health.Down) != (health == Health.Down))
        {
            yield return health == Health.Down ? ChangeKind.Interrupted : ChangeKind.Resumed;
        }

        if (now.Backup is not null && Differ(Holding.Backup, now.Backup))
        {
            yield return ChangeKind.BackupMoved;
        }

        if (health != Health && health != Health.Down && now.Scheme != Scheme.None)
        {
            yield return health == Health.Up ? ChangeKind.Protected : ChangeKind.Unprotected;
        }
    }

    private static bool Differ(LitRoute? a, LitRoute? b) => a != b && a?.SameAs(b) != true;
}
