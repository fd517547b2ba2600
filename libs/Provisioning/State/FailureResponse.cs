using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>
/// Brings connections in line with what is down: reverts, switches, restores and protects them, in that order. A backup that is cut or
/// lent stays reserved until there is another, so a repair brings back all the protection that its failure took.
/// </summary>
internal sealed class FailureResponse(LiveNetwork network)
{
    private const int SearchesPerBackup = 30;

    private readonly ConnectionAudit audit = new(network);
    private Rearranger? rearranger;

    /// <param name="connections">The protected connections, oldest first. The older of two that need one channel gets it.</param>
    public void Settle(IReadOnlyList<LiveConnection> connections)
    {
        foreach (var connection in connections.Where(live => live.Detour is not null && !network.Outages.Cuts(live.Working)))
        {
            Revert(connection);
        }

        foreach (var connection in connections.Where(connection => IsCut(connection) && network.HasReadyBackup(connection)))
        {
            Switch(connection);
        }

        foreach (var connection in connections.Where(IsCut))
        {
            if (network.HasReadyBackup(connection) || TryProtect(connection))
            {
                Switch(connection);
            }
        }

        // Those that the failure only exposed come before those that it has already sent to a second route.
        foreach (var connection in connections.OrderBy(connection => connection.Detour is not null))
        {
            if (HealthOf(connection) == Health.Unprotected)
            {
                TryProtect(connection);
            }
        }
    }

    public Health HealthOf(LiveConnection connection) =>
        IsCut(connection) ? Health.Down
        : connection.Scheme == Scheme.None || network.HasReadyBackup(connection) ? Health.Up
        : Health.Unprotected;

    private bool IsCut(LiveConnection connection) => network.Outages.Cuts(connection.Carrier);

    private void Revert(LiveConnection connection)
    {
        LitRoute?[] spares = [connection.Detour, connection.Backup];
        network.Vacate(connection);
        network.Occupy(connection, null, spares.FirstOrDefault(spare => audit.Clash(connection, null, spare) is null));
    }

    private void Switch(LiveConnection connection)
    {
        var backup = connection.Backup;
        network.Vacate(connection);
        network.Occupy(connection, backup, null);
    }

    private bool TryProtect(LiveConnection connection)
    {
        if (rearranger is null)
        {
            var prices = new ChannelPrices(network);
            rearranger = new Rearranger(network, prices, new LightpathSearch(network, prices.Values));
        }

        var moves = rearranger.Protect(connection, SearchesPerBackup);
        network.Carry(moves);
        return moves is not null;
    }
}
