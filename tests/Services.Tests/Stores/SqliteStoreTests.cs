using Microsoft.Data.Sqlite;
using Waveplan.Hosting;

namespace Waveplan.Services.Tests;

public sealed class SqliteStoreTests : StoreContract, IDisposable
{
    private readonly Scratch scratch = new();
    private readonly SqliteStore first;
    private readonly SqliteStore second;

    public SqliteStoreTests() => (first, second) = (new SqliteStore(DatabasePath), new SqliteStore(DatabasePath));

    internal override (IStore First, IStore Second) Stores => (first, second);

    private string DatabasePath => scratch.PathOf(SqliteStore.FileName);

    [Fact]
    public async Task A_record_of_a_later_format_is_refused_and_not_misread()
    {
        await first.CreateAsync("jobs", new("a", []), Samples.Token);
        using var connection = new SqliteConnection($"Data Source={DatabasePath};Pooling=false");
        connection.Open();
        using var upgrade = new SqliteCommand("UPDATE records SET format = format + 1", connection);
        upgrade.ExecuteNonQuery();

        var refusal = await Assert.ThrowsAsync<NotSupportedException>(() => first.GetAsync("jobs", "a", Samples.Token));

        Assert.Contains("Upgrade Waveplan", refusal.Message);
    }

    public void Dispose()
    {
        first.Dispose();
        second.Dispose();
        scratch.Dispose();
    }
}
