using Microsoft.Data.Sqlite;

namespace Waveplan.Hosting;

/// <summary>The store in one SQLite file. Each operation is one statement, and too short to be worth cancelling.</summary>
internal sealed class SqliteStore(string path) : IStore, IDisposable
{
    public const string FileName = "waveplan.db";

    private const string Schema = """
        CREATE TABLE IF NOT EXISTS records (
            collection TEXT NOT NULL, id TEXT NOT NULL, label TEXT NOT NULL,
            version INTEGER NOT NULL, format INTEGER NOT NULL, body BLOB NOT NULL,
            PRIMARY KEY (collection, id));
        CREATE INDEX IF NOT EXISTS records_by_label ON records (collection, label, id);
        CREATE TABLE IF NOT EXISTS logs (
            log TEXT NOT NULL, first INTEGER NOT NULL, last INTEGER NOT NULL, format INTEGER NOT NULL, body BLOB NOT NULL,
            PRIMARY KEY (log, last));
        """;

    private const string SelectRecords = "SELECT id, label, version, format, body FROM records WHERE collection = $1";
    private const string LastSequence = "(SELECT coalesce(max(last), 0) FROM logs WHERE log = $1)";

    private readonly SqliteDatabase database = new(path, Schema);

    public Task<StoredRecord?> GetAsync(string collection, string id, CancellationToken cancellation) =>
        database.ReadAsync($"{SelectRecords} AND id = $2", [collection, id], rows => rows.Select(ToRecord).FirstOrDefault());

    public Task<bool> CreateAsync(string collection, StoredRecord record, CancellationToken cancellation) => database.WriteAsync(
        "INSERT INTO records VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT DO NOTHING",
        collection, record.Id, record.Label, record.Version, StoredFormat.Version, record.Body);

    public Task<bool> SwapAsync(string collection, StoredRecord record, long expectedVersion, CancellationToken cancellation) =>
        database.WriteAsync(
            "UPDATE records SET label = $3, version = $4, format = $5, body = $6 WHERE collection = $1 AND id = $2 AND version = $7",
            collection, record.Id, record.Label, record.Version, StoredFormat.Version, record.Body, expectedVersion);

    public Task<bool> DeleteAsync(string collection, string id, long? expectedVersion, CancellationToken cancellation) =>
        database.WriteAsync(
            "DELETE FROM records WHERE collection = $1 AND id = $2 AND ($3 IS NULL OR version = $3)", collection, id, expectedVersion);

    public Task<IReadOnlyList<StoredRecord>> ListAsync(
        string collection, string afterId, int limit, string? label, CancellationToken cancellation) =>
        database.ReadAsync<IReadOnlyList<StoredRecord>>(
            $"{SelectRecords} AND id > $2 {(label is null ? "" : "AND label = $4")} ORDER BY id LIMIT $3",
            [collection, afterId, limit, label], rows => [.. rows.Select(ToRecord)]);

    public Task<bool> AppendAsync(string log, long sequence, IReadOnlyList<byte[]> entries, CancellationToken cancellation) =>
        database.WriteAsync(
            $"INSERT INTO logs SELECT $1, $2, $3, $4, $5 WHERE $2 = {LastSequence} + 1",
            log, sequence, sequence + entries.Count - 1, StoredFormat.Version, StoredFormat.Pack(entries));

    public Task<IReadOnlyList<LogEntry>> ReadLogAsync(string log, long fromSequence, int limit, CancellationToken cancellation) =>
        database.ReadAsync<IReadOnlyList<LogEntry>>(
            "SELECT first, format, body FROM logs WHERE log = $1 AND last >= $2 ORDER BY last", [log, fromSequence], rows =>
            [
                .. rows.SelectMany(row =>
                {
                    StoredFormat.Check(row.GetInt32(1), log);
                    return StoredFormat.Unpack(row.GetInt64(0), row.GetFieldValue<byte[]>(2), fromSequence);
                }).Take(limit),
            ]);

    public Task TrimLogAsync(string log, long beforeSequence, CancellationToken cancellation) =>
        database.WriteAsync($"DELETE FROM logs WHERE log = $1 AND last < min($2, {LastSequence})", log, beforeSequence);

    public void Dispose() => database.Dispose();

    private static StoredRecord ToRecord(SqliteDataReader row)
    {
        StoredFormat.Check(row.GetInt32(3), row.GetString(0));
        return new StoredRecord(row.GetString(0), row.GetFieldValue<byte[]>(4), row.GetString(1)) { Version = row.GetInt64(2) };
    }
}
