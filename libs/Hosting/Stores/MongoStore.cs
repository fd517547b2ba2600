using System.Collections.Concurrent;
using MongoDB.Bson;
using MongoDB.Driver;
using Waveplan.Core;

namespace Waveplan.Hosting;

/// <summary>
/// The store in MongoDB. Each write is decided by one document, so it needs no transactions, and a standalone server is enough.
/// </summary>
internal sealed class MongoStore : IStore, IDisposable
{
    private const string Logs = "logs";
    private const int GroupsInOneRead = 256;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);
    private static readonly FilterDefinitionBuilder<BsonDocument> Where = Builders<BsonDocument>.Filter;

    private readonly MongoClient client;
    private readonly IMongoDatabase database;
    private readonly MongoBodies bodies;
    private readonly ConcurrentDictionary<string, IMongoCollection<BsonDocument>> indexed = [];

    /// <summary>Connects when it is first used. The database is the URL's, or else "waveplan".</summary>
    public MongoStore(string connectionString)
    {
        try
        {
            var url = MongoUrl.Create(connectionString);
            var settings = MongoClientSettings.FromUrl(url);
            if (url.ServerSelectionTimeout == MongoDefaults.ServerSelectionTimeout)
            {
                settings.ServerSelectionTimeout = Patience;
            }

            // An acknowledged write must outlive a crash or a failover, and the next read must see it.
            settings.WriteConcern = WriteConcern.WMajority.With(journal: true);
            settings.ReadPreference = ReadPreference.Primary;
            client = new MongoClient(settings);
            database = client.GetDatabase(url.DatabaseName ?? "waveplan");
            bodies = new MongoBodies(database);
        }
        catch (Exception failure) when (failure is MongoConfigurationException or ArgumentException)
        {
            throw new InvalidInputException("--mongo", "this is not a MongoDB connection string, such as mongodb://host:27017/waveplan.");
        }
    }

    public Task<StoredRecord?> GetAsync(string collection, string id, CancellationToken cancellation) =>
        OnAsync(collection, async documents =>
        {
            var document = await documents.Find(Where.Eq("_id", id)).FirstOrDefaultAsync(cancellation);
            return await ToRecordAsync(documents, document, cancellation);
        }, cancellation);

    public Task<bool> CreateAsync(string collection, StoredRecord record, CancellationToken cancellation) =>
        OnAsync(collection, async documents => await InsertAsync(documents, await ToDocumentAsync(record, cancellation), cancellation),
            cancellation);

    public Task<bool> SwapAsync(string collection, StoredRecord record, long expectedVersion, CancellationToken cancellation) =>
        OnAsync(collection, async documents =>
        {
            var document = await ToDocumentAsync(record, cancellation);
            var replaced = await documents.FindOneAndReplaceAsync(
                Identified(record.Id, expectedVersion), document, cancellationToken: cancellation);
            await bodies.DiscardAsync(replaced ?? document, cancellation);
            return replaced is not null;
        }, cancellation);

    public Task<bool> DeleteAsync(string collection, string id, long? expectedVersion, CancellationToken cancellation) =>
        OnAsync(collection, documents => DeleteOneAsync(documents, Identified(id, expectedVersion), cancellation), cancellation);

    public Task<IReadOnlyList<StoredRecord>> ListAsync(
        string collection, string afterId, int limit, string? label, CancellationToken cancellation) =>
        OnAsync<IReadOnlyList<StoredRecord>>(collection, async documents =>
        {
            var filter = Where.Gt("_id", afterId) & (label is null ? Where.Empty : Where.Eq("label", label));
            List<StoredRecord> records = [];
            foreach (var document in await documents.Find(filter).Sort(new BsonDocument("_id", 1)).Limit(limit).ToListAsync(cancellation))
            {
                if (await ToRecordAsync(documents, document, cancellation) is not { } record)
                {
                    return await ListAsync(collection, afterId, limit, label, cancellation);
                }

                records.Add(record);
            }

            return records;
        }, cancellation);

    public Task<bool> AppendAsync(string log, long sequence, IReadOnlyList<byte[]> entries, CancellationToken cancellation) =>
        OnAsync(Logs, async groups =>
        {
            // Of two writers that pass this check, the unique id lets only one insert.
            if (await LastSequenceAsync(groups, log, cancellation) != sequence - 1)
            {
                return false;
            }

            var last = sequence + entries.Count - 1;
            var group = new BsonDocument { { "_id", $"{log}#{sequence}" }, { "log", log }, { "first", sequence }, { "last", last } };
            return await InsertAsync(groups, await bodies.AttachAsync(group, StoredFormat.Pack(entries), cancellation), cancellation)
                && await FollowsOnAsync(groups, log, sequence, cancellation);
        }, cancellation);

    public Task<IReadOnlyList<LogEntry>> ReadLogAsync(string log, long fromSequence, int limit, CancellationToken cancellation) =>
        OnAsync<IReadOnlyList<LogEntry>>(Logs, async groups =>
        {
            List<LogEntry> entries = [];
            using var cursor = await groups.Find(
                Where.Eq("log", log) & Where.Gte("last", fromSequence), new FindOptions { BatchSize = GroupsInOneRead })
                .Sort(new BsonDocument("last", 1)).Limit(limit).ToCursorAsync(cancellation);
            while (entries.Count < limit && await cursor.MoveNextAsync(cancellation))
            {
                foreach (var group in cursor.Current.TakeWhile(_ => entries.Count < limit))
                {
                    entries.AddRange(
                        StoredFormat.Unpack(group["first"].AsInt64, await bodies.ReadAsync(group, cancellation) ?? [], fromSequence));
                }
            }

            return [.. entries.Take(limit)];
        }, cancellation);

    public Task TrimLogAsync(string log, long beforeSequence, CancellationToken cancellation) => OnAsync(Logs, async groups =>
    {
        var before = Math.Min(beforeSequence, await LastSequenceAsync(groups, log, cancellation));
        await MarkTrimmedAsync(log, before, cancellation);
        return await DeleteGroupsAsync(groups, Where.Eq("log", log) & Where.Lt("last", before), cancellation);
    }, cancellation);

    public void Dispose() => client.Dispose();

    /// <summary>For each log, the sequence number before which groups may have been dropped.</summary>
    private IMongoCollection<BsonDocument> Trims => database.GetCollection<BsonDocument>("log-trims");

    private static FilterDefinition<BsonDocument> Identified(string id, long? version) =>
        Where.Eq("_id", id) & (version is { } expected ? Where.Eq("version", expected) : Where.Empty);

    private static async Task<long> LastSequenceAsync(IMongoCollection<BsonDocument> groups, string log, CancellationToken cancellation) =>
        (await groups.Find(Where.Eq("log", log)).Sort(new BsonDocument("last", -1)).Project(new BsonDocument("last", 1))
            .FirstOrDefaultAsync(cancellation))?["last"].AsInt64 ?? 0;

    private Task<UpdateResult> MarkTrimmedAsync(string log, long before, CancellationToken cancellation) => Trims.UpdateOneAsync(
        Where.Eq("_id", log), Builders<BsonDocument>.Update.Max("before", before).Set("format", StoredFormat.Version),
        new UpdateOptions { IsUpsert = true }, cancellation);

    /// <summary>Takes back the group of a writer that stalled for so long that its rival's group was trimmed, which freed the id.</summary>
    private async Task<bool> FollowsOnAsync(
        IMongoCollection<BsonDocument> groups, string log, long sequence, CancellationToken cancellation)
    {
        var late = await Trims.Find(Where.Eq("_id", log) & Where.Gt("before", sequence)).AnyAsync(cancellation);
        if (late)
        {
            await DeleteOneAsync(groups, Where.Eq("_id", $"{log}#{sequence}"), cancellation);
        }

        return !late;
    }

    /// <summary>Runs an operation on a collection that has its index.</summary>
    private async Task<T> OnAsync<T>(
        string collection, Func<IMongoCollection<BsonDocument>, Task<T>> operation, CancellationToken cancellation)
    {
        try
        {
            if (!indexed.TryGetValue(collection, out var documents))
            {
                documents = database.GetCollection<BsonDocument>(collection);
                BsonDocument keys = collection == Logs ? new() { { "log", 1 }, { "last", 1 } } : new() { { "label", 1 }, { "_id", 1 } };
                await documents.Indexes.CreateOneAsync(new CreateIndexModel<BsonDocument>(keys), cancellationToken: cancellation);
                indexed[collection] = documents;
            }

            return await operation(documents);
        }
        catch (Exception failure) when (failure is MongoException or TimeoutException)
        {
            throw new StoreUnavailableException(
                failure is TimeoutException ? new TimeoutException("MongoDB does not answer.", failure) : failure);
        }
    }

    private async Task<bool> InsertAsync(IMongoCollection<BsonDocument> documents, BsonDocument document, CancellationToken cancellation)
    {
        try
        {
            await documents.InsertOneAsync(document, cancellationToken: cancellation);
            return true;
        }
        catch (MongoWriteException refused) when (refused.WriteError?.Category == ServerErrorCategory.DuplicateKey)
        {
            await bodies.DiscardAsync(document, cancellation);
            return false;
        }
    }

    private async Task<bool> DeleteOneAsync(
        IMongoCollection<BsonDocument> documents, FilterDefinition<BsonDocument> filter, CancellationToken cancellation)
    {
        var deleted = await documents.FindOneAndDeleteAsync(filter, cancellationToken: cancellation);
        await bodies.DiscardAsync(deleted, cancellation);
        return deleted is not null;
    }

    private async Task<DeleteResult> DeleteGroupsAsync(
        IMongoCollection<BsonDocument> groups, FilterDefinition<BsonDocument> filter, CancellationToken cancellation)
    {
        var withFiles = await groups.Find(filter & Where.Type("body", BsonType.ObjectId)).ToListAsync(cancellation);
        var result = await groups.DeleteManyAsync(filter, cancellation);
        foreach (var group in withFiles)
        {
            await bodies.DiscardAsync(group, cancellation);
        }

        return result;
    }

    private Task<BsonDocument> ToDocumentAsync(StoredRecord record, CancellationToken cancellation) =>
        bodies.AttachAsync(
            new BsonDocument { { "_id", record.Id }, { "label", record.Label }, { "version", record.Version } }, record.Body, cancellation);

    /// <summary>The record of a document, or of its successor if it is replaced while its body is read.</summary>
    private async Task<StoredRecord?> ToRecordAsync(
        IMongoCollection<BsonDocument> documents, BsonDocument? document, CancellationToken cancellation)
    {
        while (document is not null)
        {
            var (id, version) = (document["_id"].AsString, document["version"].AsInt64);
            if (await bodies.ReadAsync(document, cancellation) is { } body)
            {
                return new StoredRecord(id, body, document["label"].AsString) { Version = version };
            }

            document = await documents.Find(Where.Eq("_id", id)).FirstOrDefaultAsync(cancellation);
            if (document?["version"].AsInt64 == version)
            {
                throw new InvalidDataException($"the body of \"{id}\" is missing from the database.");
            }
        }

        return null;
    }
}
