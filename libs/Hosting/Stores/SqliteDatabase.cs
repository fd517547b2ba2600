using System.Collections.Concurrent;
using Microsoft.Data.Sqlite;

namespace Waveplan.Hosting;

/// <summary>A SQLite file with many readers and one writing thread, which commits all waiting writes with one sync.</summary>
internal sealed class SqliteDatabase : IDisposable
{
    private const int MostInOneCommit = 256;

    private readonly string connectionString;
    private readonly BlockingCollection<Write> writes = [];
    private readonly SqliteConnection writing;
    private readonly Thread writer;

    public SqliteDatabase(string path, string schema)
    {
        connectionString = new SqliteConnectionStringBuilder { DataSource = path }.ToString();
        writing = new SqliteConnection(connectionString);
        writing.Open();

        // SQLite's own wait for another process is far finer than the provider's.
        using var setUp = Command(
            writing, $"PRAGMA busy_timeout = 10000; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; {schema}", []);
        setUp.ExecuteNonQuery();
        writer = new Thread(CommitUntilDisposed) { IsBackground = true, Name = "SQLite writer" };
        writer.Start();
    }

    /// <summary>Runs one statement, with the values as <c>$1</c>, <c>$2</c>, ... True, once it is durable, if it changed a row.</summary>
    public Task<bool> WriteAsync(string sql, params object?[] values)
    {
        var write = new Write(sql, values, new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously));
        writes.Add(write);
        return write.Done.Task;
    }

    /// <summary>Runs a query, and hands its rows to <paramref name="read"/>, which need not take them all.</summary>
    public Task<T> ReadAsync<T>(string sql, object?[] values, Func<IEnumerable<SqliteDataReader>, T> read)
    {
        try
        {
            using var connection = new SqliteConnection(connectionString);
            connection.Open();
            using var command = Command(connection, sql, values);
            using var reader = command.ExecuteReader();
            return Task.FromResult(read(Rows(reader)));
        }
        catch (SqliteException failure)
        {
            throw new StoreUnavailableException(failure);
        }
    }

    public void Dispose()
    {
        writes.CompleteAdding();
        writer.Join();
        SqliteConnection.ClearPool(writing);
        writing.Dispose();
    }

    private static IEnumerable<SqliteDataReader> Rows(SqliteDataReader reader)
    {
        while (reader.Read())
        {
            yield return reader;
        }
    }

    private static SqliteCommand Command(SqliteConnection connection, string sql, object?[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        foreach (var (i, value) in values.Index())
        {
            command.Parameters.AddWithValue($"${i + 1}", value ?? DBNull.Value);
        }

        return command;
    }

    private void CommitUntilDisposed()
    {
        foreach (var first in writes.GetConsumingEnumerable())
        {
            List<Write> group = [first];
            while (group.Count < MostInOneCommit && writes.TryTake(out var next))
            {
                group.Add(next);
            }

            Commit(group);
        }
    }

    private void Commit(List<Write> group)
    {
        try
        {
            using var transaction = writing.BeginTransaction();
            var changed = group.ConvertAll(write =>
            {
                using var command = Command(writing, write.Sql, write.Values);
                return command.ExecuteNonQuery() > 0;
            });
            transaction.Commit();
            foreach (var (write, result) in group.Zip(changed))
            {
                write.Done.SetResult(result);
            }
        }
        catch (Exception failure)
        {
            group.ForEach(write => write.Done.TrySetException(new StoreUnavailableException(failure)));
        }
    }

    private sealed record Write(string Sql, object?[] Values, TaskCompletionSource<bool> Done);
}
