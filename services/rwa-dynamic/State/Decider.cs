using System.Diagnostics;
using Google.Protobuf.WellKnownTypes;
using Waveplan.Core;
using Waveplan.Hosting;
using Waveplan.Pipeline.V1;
using Waveplan.Provisioning;
using Waveplan.V1;

namespace Waveplan.RwaDynamic;

/// <summary>
/// Decides a domain's changes in memory, and writes each down as entries for the log. None counts until those are stored.
/// A method that throws <see cref="InvalidInputException"/> has changed nothing. For one thread.
/// </summary>
internal sealed class Decider(Domain settings, Instance instance, TimeProvider clock)
{
    private readonly ProvisioningEngine engine = EngineFor(settings, instance);
    private readonly List<DomainEntry> entries = [];

    /// <summary>What the domain will be once <see cref="Entries"/> are stored.</summary>
    public DomainState State { get; private set; } = DomainState.Empty;

    /// <summary>The changes since <see cref="StartFrom"/>.</summary>
    public IReadOnlyList<DomainEntry> Entries => entries;

    /// <summary>Whether channels may have come free since <see cref="SeekBackups"/>, while a connection lacks some.</summary>
    public bool MayFindBackups { get; private set; }

    /// <exception cref="InvalidInputException">The instance, the policy or a parameter is not valid.</exception>
    public static ProvisioningEngine EngineFor(Domain settings, Instance instance) =>
        new(instance, settings.Policy, settings.NodeFailures, settings.Parameters, settings.Seed);

    /// <summary>
    /// Brings the engine to a stored state by applying what differs. This one step loads a domain, follows another replica's
    /// writes, and takes back decisions that were not stored.
    /// </summary>
    public void StartFrom(DomainState stored)
    {
        entries.Clear();
        if (ReferenceEquals(State, stored))
        {
            return;
        }

        foreach (var gone in State.Connections.Values.Where(held => Counterpart(held, stored) is null))
        {
            engine.Release(gone.Connection.Id);
        }

        var changed = stored.Connections.Values.Where(held => Counterpart(held, State) is { } known && !known.Equals(held));
        engine.Apply(new Recovery(null, false, [.. changed.Select(held => new Change(ChangeKind.BackupMoved, held.Connection.ToValue()))]));
        foreach (var repaired in State.Failures.Except(stored.Failures))
        {
            engine.Apply(new Recovery(repaired, false, []));
        }

        var added = stored.Connections.Values.Where(held => Counterpart(held, State) is null).OrderBy(held => held.Serial);
        engine.Restore(added.Select(held => held.Connection.ToValue()), stored.Failures);
        (State, MayFindBackups) = (stored, !stored.Ailing.IsEmpty);
    }

    /// <param name="request">With its id.</param>
    /// <param name="tapi">Null for the native API.</param>
    /// <param name="reserve">False for a dry run.</param>
    public ProvisionResponse SetUp(Connection request, TapiOrigin? tapi, bool reserve)
    {
        var (demand, scheme) = (request.ToDemand(), request.Scheme == Scheme.Unspecified ? settings.Scheme : request.Scheme);
        if (State.Connections.TryGetValue(request.Id, out var held))
        {
            return held.Connection.ToDemand().Equals(demand) && held.Connection.Scheme == scheme && Equals(held.Tapi, tapi)
                ? Answers.Granted(held.Connection)
                : Answers.IdInUse(request.Id);
        }

        var start = Stopwatch.GetTimestamp();
        var decision = engine.Decide(demand, scheme);
        if (reserve)
        {
            Instruments.Decided(settings.Id, decision is Grant, start);
        }

        return decision is Grant grant ? Answers.Granted(reserve ? Reserve(grant, tapi) : grant.Connection.ToMessage(Health.Up, null))
            : Answers.Blocked(request.Id, (Blocked)decision);
    }

    /// <param name="id">The connection.</param>
    /// <param name="tapiOwner">If given, only a connection that this owner made through TAPI is found.</param>
    public ProvisionResponse Release(string id, string? tapiOwner)
    {
        if (!State.Connections.TryGetValue(id, out var held) || (tapiOwner is not null && held.Tapi?.Owner != tapiOwner))
        {
            return Answers.NotFound(id);
        }

        engine.Release(id);
        Record(new DomainEvent { Kind = EventKind.Released, Connection = held.Connection });
        if (held.Connection.Detour is not null)
        {
            NoteReturnedBackups();
        }

        MayFindBackups = !State.Ailing.IsEmpty;
        return new ProvisionResponse { Id = id, Released = true };
    }

    public FailureOutcome Report(Failure element, bool isDown)
    {
        var (recovery, first) = (engine.DecideFailure(element, isDown), entries.Count);
        if (State.Failures.Contains(element) != isDown)
        {
            Record(new DomainEvent { Kind = isDown ? EventKind.Failed : EventKind.Repaired, Failure = element });
            Carry(recovery);
        }

        return new FailureOutcome { Events = { entries.Skip(first).Select(entry => entry.Event) }, Domain = State.Describe(settings) };
    }

    /// <summary>Looks for backups for the connections that lack one. It visits every connection.</summary>
    public void SeekBackups()
    {
        Carry(engine.DecideRecovery());
        MayFindBackups = false;
    }

    public DomainState Delete()
    {
        Record(new DomainEvent { Kind = EventKind.DomainDeleted });
        MayFindBackups = false;
        return State;
    }

    /// <summary>The same connection in another state. Its id alone does not tell, since an id may be used again after a release.</summary>
    private static HeldConnection? Counterpart(HeldConnection held, DomainState other) =>
        other.Connections.TryGetValue(held.Connection.Id, out var found) && (ReferenceEquals(found, held) || (
            found.Serial == held.Serial && found.Connection.Scheme == held.Connection.Scheme
            && found.Connection.Working.Equals(held.Connection.Working) && found.Connection.ToDemand().Equals(held.Connection.ToDemand())))
            ? found : null;

    private Connection Reserve(Grant grant, TapiOrigin? tapi)
    {
        engine.Apply(grant);
        foreach (var move in grant.Moved)
        {
            var before = State.Connections[move.Id].Connection;
            Record(EventKind.BackupMoved, before.ToValue() with { Backup = move.Backup });
            if (before.State == ConnectionState.Unprotected && !State.Ailing.Contains(move.Id))
            {
                Record(EventKind.Protected, State.Connections[move.Id].Connection.ToValue());
            }
        }

        var connection = grant.Connection.ToMessage(engine.HealthOf(grant.Connection.Id), clock.GetUtcNow().ToTimestamp());
        Record(new DomainEvent { Kind = EventKind.SetUp, Connection = connection }, tapi);
        return connection;
    }

    /// <summary>A detour borrows the channels of other backups, which are ready again once it has gone.</summary>
    private void NoteReturnedBackups()
    {
        foreach (var id in State.Ailing.Where(id => engine.HealthOf(id) == Health.Up))
        {
            Record(EventKind.Protected, State.Connections[id].Connection.ToValue());
        }
    }

    private void Carry(Recovery recovery)
    {
        engine.Apply(recovery);
        foreach (var change in recovery.Changes)
        {
            Record(change.Kind.ToEventKind(), change.Connection);
        }
    }

    private void Record(EventKind kind, Provisioning.Connection changed) => Record(new DomainEvent
    {
        Kind = kind,
        Connection = changed.ToMessage(engine.HealthOf(changed.Id), State.Connections[changed.Id].Connection.CreateTime),
    });

    private void Record(DomainEvent change, TapiOrigin? tapi = null)
    {
        (change.Sequence, change.Time) = (State.Sequence + 1, clock.GetUtcNow().ToTimestamp());
        entries.Add(new DomainEntry { Event = change, Tapi = tapi });
        State = State.After(entries[^1]);
    }
}
