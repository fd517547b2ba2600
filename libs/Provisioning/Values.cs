using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>How a connection stands. It follows from the connection's lightpaths and from what is down.</summary>
internal enum Health
{
    /// <summary>Carried, with a ready backup if its scheme has one.</summary>
    Up,

    /// <summary>Carried, but its scheme wants a backup and none is ready.</summary>
    Unprotected,

    /// <summary>Not carried. It keeps its channels and comes back with a repair.</summary>
    Down,
}

/// <summary>All that there is to store of a connection.</summary>
/// <param name="Request">Its id, ends and constraints.</param>
/// <param name="Scheme">Shared, dedicated or none.</param>
/// <param name="Working">Never changes, and stays reserved while it is cut.</param>
/// <param name="Backup">Idle, and disjoint from the lightpath in use. It may be cut or lent unless the connection is up.</param>
/// <param name="Detour">The former backup that the connection has switched to, if any.</param>
internal sealed record Connection(Demand Request, Scheme Scheme, Route Working, Route? Backup, Route? Detour = null)
{
    public string Id => Request.Id;
}

/// <summary>A new backup for another connection.</summary>
internal sealed record BackupMove(string Id, Route Backup);

/// <summary>The answer to a request.</summary>
internal abstract record Decision;

/// <summary>A new connection, and the backups that move to make room for it.</summary>
internal sealed record Grant(Connection Connection, IReadOnlyList<BackupMove> Moved) : Decision;

/// <summary>A request that cannot be served now, with the cause in words.</summary>
internal sealed record Blocked(Reason Reason, string Detail) : Decision;

/// <summary>What a failure or a repair did to a connection.</summary>
internal enum ChangeKind
{
    /// <summary>Its traffic went to a backup.</summary>
    Switched,

    /// <summary>Its traffic went back to its working lightpath.</summary>
    Reverted,

    /// <summary>It lost its traffic, and no backup could take it.</summary>
    Interrupted,

    /// <summary>The lightpath that it was on carries it again.</summary>
    Resumed,

    /// <summary>It has another backup.</summary>
    BackupMoved,

    /// <summary>It is carried, and has no ready backup.</summary>
    Unprotected,

    /// <summary>It was unprotected or down, and has a ready backup again.</summary>
    Protected,
}

/// <summary>One event, with the connection as the whole recovery leaves it. A connection may have several.</summary>
internal sealed record Change(ChangeKind Kind, Connection Connection);

/// <summary>An element that goes down or is repaired, and all that follows from it.</summary>
/// <param name="Element">Null if nothing fails or is repaired, and connections only catch up.</param>
/// <param name="IsDown">The element's new state.</param>
/// <param name="Changes">In the order in which the connections were set up.</param>
internal sealed record Recovery(Failure? Element, bool IsDown, IReadOnlyList<Change> Changes);
