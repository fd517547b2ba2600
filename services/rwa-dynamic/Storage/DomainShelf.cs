using Waveplan.Hosting;
using Waveplan.Pipeline.V1;

namespace Waveplan.RwaDynamic;

/// <summary>What is stored of each domain: a small record, a snapshot that is written before it and deleted after it, and a log.</summary>
internal sealed class DomainShelf(IStore store)
{
    private readonly Shelf<DomainRecord> records = new(store, "domains");
    private readonly Shelf<DomainSnapshot> snapshots = new(store, "domain-snapshots");

    /// <summary>How many events there are at least between two snapshots. A start replays about as many.</summary>
    public int SnapshotInterval { get; init; } = 10_000;

    /// <summary>How many events before the last snapshot stay in the log, for clients that resume.</summary>
    public int EventsKept { get; init; } = 100_000;

    public IStore Store => store;

    public static string LogOf(DomainRecord record) => $"domain-{record.Key}";

    public async Task<DomainRecord?> FindAsync(string id, CancellationToken cancellation) =>
        (await records.GetAsync(id, cancellation))?.Message;

    public async Task<List<string>> IdsAsync(CancellationToken cancellation) =>
        await records.ScanAsync(null, cancellation).Select(record => record.Id).ToListAsync(cancellation);

    public async Task<DomainSnapshot?> SnapshotAsync(DomainRecord record, CancellationToken cancellation) =>
        (await snapshots.GetAsync(record.Key, cancellation))?.Message;

    /// <summary>Adds a domain, unless its id is taken.</summary>
    public async Task AddAsync(DomainRecord record, DomainSnapshot first)
    {
        await snapshots.CreateAsync(record.Key, first, CancellationToken.None);
        if (!await records.CreateAsync(record.Settings.Id, record, CancellationToken.None))
        {
            await snapshots.DeleteAsync(record.Key, CancellationToken.None);
        }
    }

    /// <summary>Replaces an older snapshot, and drops the events that nobody needs any more.</summary>
    public async Task SaveAsync(DomainRecord record, DomainSnapshot snapshot)
    {
        if (await snapshots.GetAsync(record.Key, CancellationToken.None) is { } old && old.Message.Sequence < snapshot.Sequence
            && await snapshots.SwapAsync(record.Key, snapshot, old.Version, CancellationToken.None))
        {
            await store.TrimLogAsync(LogOf(record), snapshot.Sequence - EventsKept + 1, CancellationToken.None);
        }
    }

    /// <summary>Clears away a domain whose log has ended. The log's last group stays, to fence off a replica that has not heard.</summary>
    public async Task RemoveAsync(DomainRecord record)
    {
        if (await records.GetAsync(record.Settings.Id, CancellationToken.None) is { } stored && stored.Message.Key == record.Key)
        {
            await records.DeleteAsync(stored, CancellationToken.None);
        }

        await snapshots.DeleteAsync(record.Key, CancellationToken.None);
        await store.TrimLogAsync(LogOf(record), long.MaxValue, CancellationToken.None);
    }
}
