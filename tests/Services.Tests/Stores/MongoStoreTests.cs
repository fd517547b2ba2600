using MongoDB.Driver;
using Testcontainers.MongoDb;
using Waveplan.Hosting;

namespace Waveplan.Services.Tests;

public sealed class MongoStoreTests(MongoDatabase database) : StoreContract, IClassFixture<MongoDatabase>
{
    internal override (IStore First, IStore Second) Stores => database.Stores;

    [Fact]
    public async Task Serve_keeps_its_jobs_in_MongoDB_across_a_kill()
    {
        using var served = new Served("--mongo", database.Url);
        await served.StartAsync();
        var job = await served.Client.RunAsync(Samples.Job(await served.Client.StoreAsync(Samples.Detour()), "map", "ea"));

        served.Process.Kill();
        await served.StartAsync();

        Samples.AssertSolved(job);
        Assert.Equal(job, await served.Client.GetAsync(job.Id));
    }

    [Fact]
    public async Task A_server_that_is_away_shows_as_an_unavailable_store()
    {
        using var closed = new ClosedPort();
        using var store = new MongoStore($"mongodb://{closed}/?serverSelectionTimeoutMS=100");

        await Assert.ThrowsAsync<StoreUnavailableException>(() => store.GetAsync("jobs", "a", Samples.Token));
    }

    [Fact]
    public async Task A_host_whose_store_is_away_is_unhealthy_and_logs_why()
    {
        using var closed = new ClosedPort();
        using var served = new Served("--mongo", $"mongodb://user:secret@{closed}/?serverSelectionTimeoutMS=100");
        using var http = new HttpClient();
        await served.Process.StartAsync();

        Assert.False((await http.GetAsync($"{served.Url}/healthz", Samples.Token)).IsSuccessStatusCode);

        await Client.UntilAsync(() => Task.FromResult(served.Process.Output.Contains("Not ready, since the store is unavailable: Mongo")));
        Assert.DoesNotContain("secret", served.Process.Output);
    }
}

/// <summary>
/// A database of its own on the server that WAVEPLAN_TEST_MONGO names, or else in a container. With neither, its tests are skipped.
/// </summary>
public sealed class MongoDatabase : IAsyncLifetime
{
    private MongoDbContainer container;
    private MongoUrl url;
    private (MongoStore First, MongoStore Second) stores;

    internal string Url
    {
        get
        {
            Assert.SkipWhen(url is null, "MongoDB is missing: set WAVEPLAN_TEST_MONGO to a connection string, or run Docker.");
            return url.ToString();
        }
    }

    internal (IStore First, IStore Second) Stores => stores.First is null ? stores = (new MongoStore(Url), new MongoStore(Url)) : stores;

    public async ValueTask InitializeAsync()
    {
        var server = Environment.GetEnvironmentVariable("WAVEPLAN_TEST_MONGO");
        if (string.IsNullOrEmpty(server) && Containers.CanRun)
        {
            container = new MongoDbBuilder("mongo:8.0").WithCreateParameterModifier(Containers.KeepOnLoopback).Build();
            await container.StartAsync();
            server = container.GetConnectionString();
        }

        if (!string.IsNullOrEmpty(server))
        {
            var builder = new MongoUrlBuilder(server);
            builder.AuthenticationSource ??= builder.Username is null ? null : builder.DatabaseName ?? "admin";
            builder.DatabaseName = $"waveplan-test-{Guid.NewGuid():N}";
            url = builder.ToMongoUrl();
        }
    }

    public async ValueTask DisposeAsync()
    {
        stores.First?.Dispose();
        stores.Second?.Dispose();
        if (container is not null)
        {
            await container.DisposeAsync();
        }
        else if (url is not null)
        {
            using var client = new MongoClient(url);
            await client.DropDatabaseAsync(url.DatabaseName);
        }
    }
}
