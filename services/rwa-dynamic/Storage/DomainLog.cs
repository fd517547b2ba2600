using Google.Protobuf;
using Microsoft.Extensions.Logging;
using Waveplan.Hosting;
using Waveplan.Pipeline.V1;
using Waveplan.V1;

namespace Waveplan.RwaDynamic;

/// <summary>One domain's log, and the newest state that is known to be stored. Any thread may use it.</summary>
internal sealed partial class DomainLog(DomainShelf shelf, DomainRecord record, DomainSnapshot snapshot, ILogger logger)
{
    private const int ReplayPage = 4_096;

    private static readonly TimeSpan StorePatience = TimeSpan.FromSeconds(15);

    private readonly string name = DomainShelf.LogOf(record);
    private readonly Lock gate = new();
    private volatile DomainState state = DomainState.Of(snapshot);
    private TaskCompletionSource? changed;
    private long snapshotSequence = snapshot.Sequence;
    private Task saving = Task.CompletedTask;

    public DomainRecord Record => record;

    /// <summary>The network, with no demands.</summary>
    public Instance Instance { get; } = snapshot.Instance;

    public DomainState State => state;

    /// <summary>The snapshot that is being written, if any.</summary>
    public Task Saving => saving;

    /// <summary>Completes once there is an event after the given one.</summary>
    public Task WhenBeyond(long sequence)
    {
        lock (gate)
        {
            return state.Sequence > sequence ? Task.CompletedTask
                : (changed ??= new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
        }
    }

    /// <summary>Stores the entries that lead to a state. False if another writer came first. One caller at a time.</summary>
    public async Task<bool> AppendAsync(IReadOnlyList<DomainEntry> entries, DomainState after)
    {
        List<byte[]> bodies = [.. entries.Select(entry => entry.ToByteArray())];
        if (!await InTimeAsync(shelf.Store.AppendAsync(name, entries[0].Event.Sequence, bodies, CancellationToken.None)))
        {
            return false;
        }

        Publish(after, evenIfKnown: true);

        // Writing a snapshot costs as much as its connections, so a large domain takes them less often.
        if (saving.IsCompleted && !after.IsDeleted
            && after.Sequence - snapshotSequence >= Math.Max(shelf.SnapshotInterval, after.Connections.Count))
        {
            snapshotSequence = after.Sequence;
            saving = Task.Run(() => SaveAsync(after));
        }

        return true;
    }

    /// <summary>
    /// Replays whatever is stored beyond <see cref="State"/>. It stops only at the end of the log, so never inside a decision.
    /// </summary>
    public async Task<DomainState> CatchUpAsync(CancellationToken cancellation)
    {
        var replayed = state;
        for (var atEnd = false; !atEnd && !replayed.IsDeleted;)
        {
            var page = await InTimeAsync(shelf.Store.ReadLogAsync(name, replayed.Sequence + 1, ReplayPage, cancellation));
            var before = replayed.Sequence;
            foreach (var entry in page.TakeWhile((entry, i) => entry.Sequence == before + i + 1))
            {
                replayed = replayed.After(DomainEntry.Parser.ParseFrom(entry.Body));
            }

            var whole = replayed.Sequence == before + page.Count;
            replayed = whole ? replayed : await SnapshotBeyondAsync(replayed.Sequence, cancellation);
            atEnd = whole && page.Count < ReplayPage;
        }

        Publish(replayed, evenIfKnown: false);
        return state;
    }

    /// <summary>Events in order, from the one after the given number, or else from the oldest that is kept.</summary>
    public async Task<List<DomainEvent>> ReadAsync(long afterSequence, int limit, CancellationToken cancellation) =>
        [.. (await shelf.Store.ReadLogAsync(name, afterSequence + 1, limit, cancellation))
            .Select(entry => DomainEntry.Parser.ParseFrom(entry.Body).Event)];

    /// <summary>A store that hangs is down. An append that lands later all the same is found as another replica's would be.</summary>
    private static async Task<T> InTimeAsync<T>(Task<T> call)
    {
        try
        {
            return await call.WaitAsync(StorePatience);
        }
        catch (TimeoutException silence)
        {
            throw new StoreUnavailableException(silence);
        }
    }

    /// <summary>For a replica that is so far behind that the log was trimmed past it.</summary>
    private async Task<DomainState> SnapshotBeyondAsync(long sequence, CancellationToken cancellation) =>
        await shelf.SnapshotAsync(record, cancellation) is not { } newer ? DomainState.Deleted
        : newer.Sequence > sequence ? DomainState.Of(newer)
        : throw new NotSupportedException(
            $"the stored log of domain \"{record.Settings.Id}\" lacks event {sequence + 1}. Restore the store from a backup.");

    private void Publish(DomainState stored, bool evenIfKnown)
    {
        lock (gate)
        {
            if (stored.Sequence > state.Sequence || (evenIfKnown && stored.Sequence == state.Sequence))
            {
                state = stored;
                changed?.SetResult();
                changed = null;
            }
        }
    }

    private async Task SaveAsync(DomainState stored)
    {
        try
        {
            await shelf.SaveAsync(record, stored.ToSnapshot(Instance));
        }
        catch (StoreUnavailableException failure)
        {
            LogNoSnapshot(record.Settings.Id, failure.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Domain {Domain} has no new snapshot, so its next start replays more: {Reason}")]
    private partial void LogNoSnapshot(string domain, string reason);
}
