using System.Collections.Immutable;
using Waveplan.Pipeline.V1;
using Waveplan.V1;

namespace Waveplan.RwaDynamic;

/// <summary>A domain after one of its events. Neither it nor its messages ever change, so any thread may read it.</summary>
/// <param name="Sequence">The number of that event.</param>
/// <param name="Connections">By id.</param>
/// <param name="Ailing">The ids of the connections that are unprotected or down.</param>
/// <param name="Failures">What is reported down.</param>
/// <param name="IsDeleted">Whether the domain has had its last event.</param>
internal sealed record DomainState(
    long Sequence, ImmutableSortedDictionary<string, HeldConnection> Connections, ImmutableSortedSet<string> Ailing,
    ImmutableList<Failure> Failures, bool IsDeleted = false)
{
    public static DomainState Empty { get; } = Of(new DomainSnapshot());

    public static DomainState Deleted { get; } = Empty with { Sequence = long.MaxValue, IsDeleted = true };

    public IEnumerable<HeldConnection> OldestFirst => Connections.Values.OrderBy(held => held.Serial);

    public static DomainState Of(DomainSnapshot snapshot) => new(
        snapshot.Sequence,
        snapshot.Connections.ToImmutableSortedDictionary(held => held.Connection.Id, held => held, StringComparer.Ordinal),
        snapshot.Connections.Select(held => held.Connection).Where(connection => connection.State != ConnectionState.Up)
            .Select(connection => connection.Id).ToImmutableSortedSet(StringComparer.Ordinal),
        [.. snapshot.Failures]);

    public DomainSnapshot ToSnapshot(Instance instance) =>
        new() { Instance = instance, Sequence = Sequence, Connections = { Connections.Values }, Failures = { Failures } };

    /// <summary>The state after the next entry of the log. Nothing is decided again.</summary>
    public DomainState After(DomainEntry entry)
    {
        var (sequence, connection, failure) = (entry.Event.Sequence, entry.Event.Connection, entry.Event.Failure);
        return entry.Event.Kind switch
        {
            EventKind.Failed => this with { Sequence = sequence, Failures = Failures.Add(failure) },
            EventKind.Repaired => this with { Sequence = sequence, Failures = Failures.Remove(failure) },
            EventKind.DomainDeleted => this with { Sequence = sequence, IsDeleted = true },
            EventKind.Released => new(sequence, Connections.Remove(connection.Id), Ailing.Remove(connection.Id), Failures),
            EventKind.SetUp => Holding(connection, sequence, entry.Tapi),
            _ => Holding(connection, Connections[connection.Id].Serial, Connections[connection.Id].Tapi),
        };

        DomainState Holding(Connection held, long serial, TapiOrigin? tapi) => new(
            sequence, Connections.SetItem(held.Id, new HeldConnection { Connection = held, Serial = serial, Tapi = tapi }),
            held.State == ConnectionState.Up ? Ailing.Remove(held.Id) : Ailing.Add(held.Id), Failures);
    }

    /// <summary>A domain's settings, with the counts of this state.</summary>
    public Domain Describe(Domain settings)
    {
        var domain = settings.Clone();
        (domain.Sequence, domain.ConnectionCount) = (Sequence, Connections.Count);
        domain.DownCount = Ailing.Count(id => Connections[id].Connection.State == ConnectionState.Down);
        domain.UnprotectedCount = Ailing.Count - domain.DownCount;
        domain.NoBackupCount = Connections.Values.Count(held => held.Connection.Scheme == Scheme.None);
        domain.Failures.Add(Failures);
        return domain;
    }
}
