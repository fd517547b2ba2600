using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>
/// The state that policies read: which connection holds which channel, and what is down. Its changes trust their caller;
/// <see cref="ConnectionAudit"/> checks what comes from outside. For one thread.
/// </summary>
internal sealed class LiveNetwork
{
    private readonly int[] cutting;

    /// <param name="instance">A valid instance. Its demands are not read.</param>
    /// <param name="nodeFailures">Whether backups guard against the loss of a node too.</param>
    public LiveNetwork(Instance instance, bool nodeFailures)
    {
        Graph = new FibreGraph(instance.Network);
        Failures = new FailureModel(Graph, nodeFailures);
        Spectrum = new Spectrum(Graph, instance.OneWay);
        Channels = new ChannelTable(Spectrum, Failures.Count);
        Outages = new Outages(Graph);
        Converters = [.. instance.Network.Nodes.Select(node => node.Converter)];
        HasConverters = Converters.Contains(true);
        cutting = new int[Failures.Count];
    }

    public FibreGraph Graph { get; }

    public FailureModel Failures { get; }

    /// <summary>The free channels.</summary>
    public Spectrum Spectrum { get; }

    public ChannelTable Channels { get; }

    public Outages Outages { get; }

    public bool[] Converters { get; }

    public bool HasConverters { get; }

    /// <summary>How many connections have been set up so far.</summary>
    public long SetUps { get; private set; }

    /// <summary>The failures that cut a route, which its backup must survive.</summary>
    public int[] RisksOf(ReadOnlySpan<int> route) => cutting[..Failures.Cutting(route, cutting)];

    /// <summary>Whether one of the failures takes down a link of the route.</summary>
    public bool AnyCuts(ReadOnlySpan<int> failures, ReadOnlySpan<int> route)
    {
        foreach (var failure in failures)
        {
            foreach (var link in Failures.LinksDown(failure))
            {
                if (route.ContainsAny(Arc.Forward(link), Arc.Reverse(Arc.Forward(link))))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Whether the connection could switch to its backup now.</summary>
    public bool HasReadyBackup(LiveConnection connection) =>
        connection.Backup is { } backup && !Outages.Cuts(backup)
        && !backup.Arcs.Zip(backup.Wavelengths).Any(channel => Channels.IsBorrowed(channel.First, channel.Second));

    /// <summary>Carries out a policy's answer, whose working lightpath the connection has.</summary>
    public void SetUp(LiveConnection connection, LitRoute? backup, ReadOnlySpan<Move> moves)
    {
        Number(connection);
        Carry(moves);
        Occupy(connection, null, backup);
    }

    /// <summary>Counts a connection as the newest.</summary>
    public void Number(LiveConnection connection) => connection.Serial = SetUps++;

    /// <summary>Moves backups, all at once.</summary>
    public void Carry(ReadOnlySpan<Move> moves)
    {
        foreach (var move in moves)
        {
            SetBackup(move.Connection, null);
        }

        foreach (var move in moves)
        {
            SetBackup(move.Connection, move.Backup);
        }
    }

    /// <summary>Takes the channels of a connection that holds none.</summary>
    public void Occupy(LiveConnection connection, LitRoute? detour, LitRoute? backup)
    {
        Spectrum.Take(connection.Working.Arcs, connection.Working.Wavelengths);
        if (connection.Scheme == Scheme.None)
        {
            return;
        }

        if ((connection.Detour = detour) is not null)
        {
            Channels.Borrow(connection.Detour);
        }

        connection.Risks = RisksOf(connection.Carrier.Arcs);
        SetBackup(connection, backup);
    }

    /// <summary>Gives back every channel of the connection.</summary>
    public void Vacate(LiveConnection connection)
    {
        Spectrum.Release(connection.Working.Arcs, connection.Working.Wavelengths);
        if (connection.Scheme == Scheme.None)
        {
            return;
        }

        SetBackup(connection, null);
        if (connection.Detour is { } detour)
        {
            Channels.GiveBack(detour);
            connection.Detour = null;
        }
    }

    /// <summary>Replaces or removes the backup of a connection.</summary>
    public void SetBackup(LiveConnection connection, LitRoute? backup)
    {
        var shares = connection.Scheme == Scheme.Shared;
        if (connection.Backup is { } old)
        {
            if (shares)
            {
                Channels.Unshare(connection, old);
            }
            else
            {
                Spectrum.Release(old.Arcs, old.Wavelengths);
            }
        }

        connection.Backup = backup;
        if (backup is not null && shares)
        {
            Channels.Share(connection, backup);
        }
        else if (backup is not null)
        {
            Spectrum.Take(backup.Arcs, backup.Wavelengths);
        }
    }
}
