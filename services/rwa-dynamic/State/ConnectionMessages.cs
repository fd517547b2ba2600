using System.Diagnostics.CodeAnalysis;
using Google.Protobuf.WellKnownTypes;
using Waveplan.Core;
using Waveplan.Provisioning;
using Waveplan.V1;

namespace Waveplan.RwaDynamic;

/// <summary>The way between a connection as clients see it and as the engine takes it.</summary>
internal static class ConnectionMessages
{
    public static Demand ToDemand(this Connection connection)
    {
        var demand = new Demand
        {
            Id = connection.Id,
            Source = connection.Source,
            Target = connection.Target,
            Via = { connection.Via },
            AvoidNodes = { connection.AvoidNodes },
            AvoidLinks = { connection.AvoidLinks },
        };
        if (connection.HasMaxKm)
        {
            demand.MaxKm = connection.MaxKm;
        }

        return demand;
    }

    public static Provisioning.Connection ToValue(this Connection connection) => new(
        connection.ToDemand(), connection.Scheme, connection.Working.ToRoute(), connection.Backup.ToRoute(), connection.Detour.ToRoute());

    public static Connection ToMessage(this Provisioning.Connection value, Health health, Timestamp? createTime)
    {
        var connection = new Connection
        {
            Id = value.Id,
            Source = value.Request.Source,
            Target = value.Request.Target,
            Scheme = value.Scheme,
            Via = { value.Request.Via },
            AvoidNodes = { value.Request.AvoidNodes },
            AvoidLinks = { value.Request.AvoidLinks },
            Working = Tuned(value.Working),
            Backup = Tuned(value.Backup),
            Detour = Tuned(value.Detour),
            State = health.ToState(),
            CreateTime = createTime,
        };
        if (value.Request.HasMaxKm)
        {
            connection.MaxKm = value.Request.MaxKm;
        }

        return connection;
    }

    public static ConnectionState ToState(this Health health) =>
        health switch { Health.Up => ConnectionState.Up, Health.Unprotected => ConnectionState.Unprotected, _ => ConnectionState.Down };

    public static EventKind ToEventKind(this ChangeKind kind) => kind switch
    {
        ChangeKind.Switched => EventKind.Switched,
        ChangeKind.Reverted => EventKind.Reverted,
        ChangeKind.Interrupted => EventKind.Interrupted,
        ChangeKind.Resumed => EventKind.Resumed,
        ChangeKind.BackupMoved => EventKind.BackupMoved,
        ChangeKind.Unprotected => EventKind.Unprotected,
        ChangeKind.Protected => EventKind.Protected,
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };

    /// <summary>Those of its working route, detour and backup that it has.</summary>
    public static IEnumerable<TunedRoute> Routes(this Connection connection) =>
        new[] { connection.Working, connection.Detour, connection.Backup }.OfType<TunedRoute>();

    [return: NotNullIfNotNull(nameof(route))]
    public static Route? ToRoute(this TunedRoute? route) =>
        route is null ? null : new Route { Nodes = { route.Nodes }, Links = { route.Links }, Wavelengths = { route.Wavelengths } };

    private static TunedRoute? Tuned(Route? route) => route is null ? null : new TunedRoute
    {
        Nodes = { route.Nodes },
        Links = { route.Links },
        Wavelengths = { route.Wavelengths },
        FrequenciesThz = { route.Wavelengths.Select(ItuGrid.CentreThz) },
    };
}
