namespace Waveplan.Hosting;

/// <summary>
/// Records in named collections, and append-only logs. A write is durable when its task completes. Several processes may share a store.
/// Every method throws <see cref="StoreUnavailableException"/> when the store is down, and a write may then have happened or not.
/// </summary>
internal interface IStore
{
    Task<StoredRecord?> GetAsync(string collection, string id, CancellationToken cancellation);

    /// <summary>False if the id is taken.</summary>
    Task<bool> CreateAsync(string collection, StoredRecord record, CancellationToken cancellation);

    /// <summary>Replaces a record. False if it is gone, or no longer has the expected version.</summary>
    Task<bool> SwapAsync(string collection, StoredRecord record, long expectedVersion, CancellationToken cancellation);

    /// <summary>False if the record is gone, or a version is expected and it has another.</summary>
    Task<bool> DeleteAsync(string collection, string id, long? expectedVersion, CancellationToken cancellation);

    /// <summary>
    /// The first records whose ids come after the given one, in the order of their UTF-8 bytes; only those with the label, if one is given.
    /// </summary>
    Task<IReadOnlyList<StoredRecord>> ListAsync(
        string collection, string afterId, int limit, string? label, CancellationToken cancellation);

    /// <summary>
    /// Commits a group of entries with one sync, all or none. They take the sequence numbers from <paramref name="sequence"/> on, and a log
    /// starts at 1. False if that is not the log's next number, which fences off a writer that has missed entries: it must read the log
    /// again.
    /// </summary>
    Task<bool> AppendAsync(string log, long sequence, IReadOnlyList<byte[]> entries, CancellationToken cancellation);

    /// <summary>
    /// Up to <paramref name="limit"/> entries in order, from the given sequence number or else the first that is still kept.
    /// </summary>
    Task<IReadOnlyList<LogEntry>> ReadLogAsync(string log, long fromSequence, int limit, CancellationToken cancellation);

    /// <summary>Drops the groups that lie wholly before a sequence number. The last always stays, so the log goes on fencing.</summary>
    Task TrimLogAsync(string log, long beforeSequence, CancellationToken cancellation);
}

/// <summary>A record of any size.</summary>
/// <param name="Id">Unique in its collection.</param>
/// <param name="Body">A serialised message.</param>
/// <param name="Label">What a list can filter by.</param>
internal sealed record StoredRecord(string Id, byte[] Body, string Label = "")
{
    /// <summary>Random, not counted, so that a record that was deleted and made again never passes for the old one.</summary>
    public long Version { get; init; } = Random.Shared.NextInt64();
}

internal readonly record struct LogEntry(long Sequence, byte[] Body);

/// <summary>The store cannot be reached, or cannot write.</summary>
internal sealed class StoreUnavailableException(Exception cause) : Exception($"the store is unavailable: {cause.Message}", cause);
