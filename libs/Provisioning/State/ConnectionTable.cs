using System.Diagnostics.CodeAnalysis;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>The connections of a live network by id, and the way between their stored and their indexed form.</summary>
internal sealed class ConnectionTable(LiveNetwork network)
{
    private readonly Dictionary<string, (Demand Request, LiveConnection Live)> byId = [];
    private readonly ConnectionAudit audit = new(network);

    public int Count => byId.Count;

    public IEnumerable<LiveConnection> OldestFirst => byId.Values.Select(entry => entry.Live).OrderBy(live => live.Serial);

    public LiveConnection? Find(string id) => byId.GetValueOrDefault(id).Live;

    /// <exception cref="InvalidInputException">There is no such connection.</exception>
    public LiveConnection Get(string id) => Find(id) ?? throw ConnectionAudit.Fault(id, "there is no such connection.");

    public Connection ValueOf(LiveConnection live) =>
        new(byId[live.Id].Request.Clone(), live.Scheme, ToMessage(live.Working), ToMessage(live.Backup), ToMessage(live.Detour));

    [return: NotNullIfNotNull(nameof(route))]
    public Route? ToMessage(LitRoute? route) => route is null ? null : network.Graph.ToMessage(route.Arcs, route.Wavelengths);

    /// <summary>
    /// Adds a connection whose request is valid and whose id is new, and moves backups for it; or throws and changes nothing.
    /// </summary>
    public void Add(Connection connection, IEnumerable<BackupMove> moved)
    {
        var rules = RouteRequest.Of(connection.Request, network.Graph);
        var live = new LiveConnection(connection.Id, rules, connection.Scheme, audit.Read(connection.Id, connection.Working, rules));
        var moves = moved.Select(move => Read(Get(move.Id), ToMessage(Get(move.Id).Detour), move.Backup));
        Replace([.. moves], Read(live, connection.Detour, connection.Backup));
        network.Number(live);
        byId.Add(connection.Id, (connection.Request.Clone(), live));
    }

    /// <summary>Gives live connections the detours and backups of these values, all at once; or throws and changes nothing.</summary>
    public void Update(IEnumerable<Connection> connections) =>
        Replace([.. connections.Select(connection => Read(Get(connection.Id), connection.Detour, connection.Backup))], null);

    public void Remove(LiveConnection live)
    {
        network.Vacate(live);
        byId.Remove(live.Id);
    }

    /// <summary>Puts connections back as they were.</summary>
    public void Undo(IReadOnlyList<Holding> before)
    {
        foreach (var holding in before)
        {
            network.Vacate(holding.Connection);
        }

        Occupy(before);
    }

    private Holding Read(LiveConnection live, Route? detour, Route? backup) => new(
        live,
        detour is null ? null : audit.Read(live.Id, detour, live.Request.ForBackup()),
        backup is null ? null : audit.Read(live.Id, backup, live.Request.ForBackup()));

    private void Replace(List<Holding> changed, Holding? added)
    {
        changed = [.. changed.DistinctBy(holding => holding.Connection)];
        var before = changed.ConvertAll(holding => Holding.Of(holding.Connection));
        changed.ForEach(holding => network.Vacate(holding.Connection));
        changed.AddRange(added is null ? [] : [added]);
        foreach (var (done, (connection, detour, backup)) in changed.Index())
        {
            if (audit.Clash(connection, detour, backup) is { } fault)
            {
                changed[..done].ForEach(holding => network.Vacate(holding.Connection));
                Occupy(before);
                throw ConnectionAudit.Fault(connection.Id, fault);
            }

            network.Occupy(connection, detour, backup);
        }
    }

    private void Occupy(IEnumerable<Holding> holdings)
    {
        foreach (var (connection, detour, backup) in holdings)
        {
            network.Occupy(connection, detour, backup);
        }
    }
}

/// <summary>The lightpaths of a connection that can change.</summary>
internal sealed record Holding(LiveConnection Connection, LitRoute? Detour, LitRoute? Backup)
{
    public static Holding Of(LiveConnection connection) => new(connection, connection.Detour, connection.Backup);
}
