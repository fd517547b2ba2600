using System.Runtime.CompilerServices;
using Google.Protobuf;

namespace Waveplan.Hosting;

/// <summary>A message as it was read, with the version that a swap must name.</summary>
internal sealed record Versioned<T>(string Id, T Message, long Version);

/// <summary>One collection of a store, which holds messages of one type.</summary>
/// <param name="store">The store.</param>
/// <param name="collection">The collection's name. Only one service uses it.</param>
/// <param name="labelOf">The label by which lists can find a message.</param>
internal sealed class Shelf<T>(IStore store, string collection, Func<T, string>? labelOf = null) where T : class, IMessage<T>, new()
{
    private const int ScanPage = 200;

    private static readonly MessageParser<T> Parser = new(() => new T());

    public async Task<Versioned<T>?> GetAsync(string id, CancellationToken cancellation) =>
        await store.GetAsync(collection, id, cancellation) is { } record ? Read(record) : null;

    public Task<bool> CreateAsync(string id, T message, CancellationToken cancellation) =>
        store.CreateAsync(collection, Write(id, message), cancellation);

    public Task<bool> SwapAsync(string id, T message, long expectedVersion, CancellationToken cancellation) =>
        store.SwapAsync(collection, Write(id, message), expectedVersion, cancellation);

    /// <summary>Creates or replaces, for records of which any recent one will do.</summary>
    public async Task PutAsync(string id, T message, CancellationToken cancellation)
    {
        var old = await store.GetAsync(collection, id, cancellation);
        await (old is null ? CreateAsync(id, message, cancellation) : SwapAsync(id, message, old.Version, cancellation));
    }

    public Task<bool> DeleteAsync(string id, CancellationToken cancellation) => store.DeleteAsync(collection, id, null, cancellation);

    public Task<bool> DeleteAsync(Versioned<T> read, CancellationToken cancellation) =>
        store.DeleteAsync(collection, read.Id, read.Version, cancellation);

    /// <summary>The page that a list request asks for.</summary>
    public async Task<(IReadOnlyList<T> Messages, string NextPageToken)> PageAsync(Page page, CancellationToken cancellation)
    {
        var (records, token) = page.Cut(
            await store.ListAsync(collection, page.AfterId, page.Size + 1, null, cancellation), record => record.Id);
        return ([.. records.Select(record => Read(record).Message)], token);
    }

    /// <summary>Every message with the label, or with null every message.</summary>
    public async IAsyncEnumerable<Versioned<T>> ScanAsync(string? label, [EnumeratorCancellation] CancellationToken cancellation)
    {
        for (string? after = ""; after is not null;)
        {
            var records = await store.ListAsync(collection, after, ScanPage, label, cancellation);
            foreach (var record in records)
            {
                yield return Read(record);
            }

            after = records.Count == ScanPage ? records[^1].Id : null;
        }
    }

    private static Versioned<T> Read(StoredRecord record) => new(record.Id, Parser.ParseFrom(record.Body), record.Version);

    private StoredRecord Write(string id, T message) => new(id, message.ToByteArray(), labelOf?.Invoke(message) ?? "");
}
