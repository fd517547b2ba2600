using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>
/// Makes room by moving idle shared backups: an ejection chain. A lightpath takes its cheapest channels, whichever backups hold them;
/// each backup that it displaces does the same in turn; and the chain succeeds when none is left without a place. Every try is undone,
/// and a success comes back as a list of moves.
/// </summary>
internal sealed class Rearranger(LiveNetwork network, ChannelPrices prices, LightpathSearch search)
{
    private readonly Queue<LiveConnection> homeless = new();
    private readonly OrderedDictionary<LiveConnection, LitRoute?> originals = [];
    private readonly List<LiveConnection> inTheWay = [];

    /// <summary>Room for a new connection on the given working lightpath, within a number of route searches.</summary>
    public Placement Place(RouteRequest request, Scheme scheme, LitRoute working, long searches)
    {
        // Each displaced backup takes a search, so a try that cannot be paid for is not begun.
        if (InTheWay(working, null).Count + (scheme == Scheme.None ? 0 : 1) > searches)
        {
            return Placement.NoSpectrum;
        }

        // The newcomer goes first: if it can have no backup, the others need not be tried.
        var newcomer = new LiveConnection("", request, scheme, working) { Serial = long.MaxValue };
        if (scheme != Scheme.None)
        {
            homeless.Enqueue(newcomer);
        }

        Displace(working, null);
        network.Occupy(newcomer, null, null);
        var placement = Settle(searches) ? new Placement(working, newcomer.Backup, Moves(except: newcomer)) : Placement.NoSpectrum;
        originals.Remove(newcomer);
        network.Vacate(newcomer);
        Undo();
        return placement;
    }

    /// <summary>A new backup for a live connection and the moves that it takes, in one list; or null.</summary>
    public Move[]? Protect(LiveConnection connection, long searches)
    {
        Evict(connection);
        prices.ForBackup(connection.Request, connection.Risks, connection.Scheme, displacing: false);
        Move[]? moves = search.Cheapest(connection.Request.ForBackup()).Route is { } backup ? [new Move(connection, backup)]
            : Settle(searches) ? Moves(except: null)
            : null;
        Undo();
        return moves;
    }

    private bool Settle(long searches)
    {
        for (var last = search.Searches + searches; homeless.Count > 0 && homeless.Count <= last - search.Searches;)
        {
            var connection = homeless.Dequeue();
            prices.ForBackup(connection.Request, connection.Risks, connection.Scheme, displacing: true);
            if (search.Cheapest(connection.Request.ForBackup()).Route is not { } backup)
            {
                return false;
            }

            Displace(backup, connection.Scheme == Scheme.Shared ? connection.Risks : null);
            network.SetBackup(connection, backup);
        }

        return homeless.Count == 0;
    }

    private void Displace(LitRoute route, int[]? risks)
    {
        for (var hop = 0; hop < route.Hops; hop++)
        {
            var (arc, wavelength) = (route.Arcs[hop], route.Wavelengths[hop]);
            if (risks is null ? network.Channels.IsShared(arc, wavelength) : network.Channels.IsNeeded(arc, wavelength, risks))
            {
                prices.Contest(network.Channels.ChannelOf(arc, wavelength));
            }
        }

        foreach (var connection in InTheWay(route, risks))
        {
            Evict(connection);
        }
    }

    /// <summary>Whose backups are on a lightpath's channels: those with one of its risks, or all if it does not share.</summary>
    private List<LiveConnection> InTheWay(LitRoute route, int[]? risks)
    {
        inTheWay.Clear();
        for (var hop = 0; hop < route.Hops; hop++)
        {
            foreach (var sharer in network.Channels.Sharers(route.Arcs[hop], route.Wavelengths[hop]))
            {
                if ((risks is null || sharer.Risks.AsSpan().ContainsAny(risks)) && !inTheWay.Contains(sharer))
                {
                    inTheWay.Add(sharer);
                }
            }
        }

        // Undoing a try reorders the sharers of a channel, which must not sway the next one.
        inTheWay.Sort(static (a, b) => a.Serial.CompareTo(b.Serial));
        return inTheWay;
    }

    private void Evict(LiveConnection connection)
    {
        originals.TryAdd(connection, connection.Backup);
        network.SetBackup(connection, null);
        homeless.Enqueue(connection);
    }

    private Move[] Moves(LiveConnection? except)
    {
        List<Move> moves = [];
        foreach (var (connection, original) in originals)
        {
            if (connection != except && connection.Backup is { } backup && !backup.SameAs(original))
            {
                moves.Add(new Move(connection, backup));
            }
        }

        return [.. moves];
    }

    private void Undo()
    {
        foreach (var connection in originals.Keys)
        {
            network.SetBackup(connection, null);
        }

        foreach (var (connection, original) in originals)
        {
            network.SetBackup(connection, original);
        }

        originals.Clear();
        homeless.Clear();
        prices.ForgetContests();
    }
}
