using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Waveplan.Hosting;
using Waveplan.RwaDynamic;

namespace Waveplan.Services.Tests;

/// <summary>The live service alone in this process, on a real port. A test can break its store.</summary>
internal sealed class Replica(IStore store) : IService, IAsyncDisposable
{
    public const int SnapshotInterval = 40;
    public const int EventsKept = 60;

    private WebApplication app;

    public BrittleStore Store { get; } = new(store);

    public Client Client { get; private set; }

    public string Url { get; } = $"http://127.0.0.1:{ServerProcess.FreePort()}";

    public static async Task<Replica> StartAsync(IStore store, HostSettings settings = null)
    {
        var replica = new Replica(store);
        var address = new Uri(replica.Url);
        replica.app = ServiceHost.Build((settings ?? new()) with { Port = address.Port, TopologyUrl = address }, [replica]);
        await replica.app.StartAsync(Samples.Token);
        replica.Client = new Client(replica.Url);
        return replica;
    }

    public void Add(IServiceCollection services, HostSettings settings)
    {
        new RwaDynamicService().Add(services.AddSingleton<IStore>(Store), settings);
        services.AddSingleton(new DomainShelf(Store) { SnapshotInterval = SnapshotInterval, EventsKept = EventsKept });
    }

    public void Map(WebApplication host) => new RwaDynamicService().Map(host);

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await app.StopAsync();
        await app.DisposeAsync();
    }
}

/// <summary>A real store behind switches.</summary>
internal sealed class BrittleStore(IStore store) : IStore
{
    private int appends;

    public bool IsDown { get; set; }

    /// <summary>Appends are stored, but the caller hears that the store is down.</summary>
    public bool LosesAnswers { get; set; }

    /// <summary>Appends wait for this.</summary>
    public Task Gate { get; set; } = Task.CompletedTask;

    /// <summary>How many have begun.</summary>
    public int Appends => appends;

    private IStore Up => IsDown ? throw Away() : store;

    public async Task<bool> AppendAsync(string log, long sequence, IReadOnlyList<byte[]> entries, CancellationToken cancellation)
    {
        Interlocked.Increment(ref appends);
        await Gate;
        var stored = await Up.AppendAsync(log, sequence, entries, cancellation);
        return LosesAnswers ? throw Away() : stored;
    }

    public Task<StoredRecord> GetAsync(string collection, string id, CancellationToken cancellation) =>
        Up.GetAsync(collection, id, cancellation);

    public Task<bool> CreateAsync(string collection, StoredRecord record, CancellationToken cancellation) =>
        Up.CreateAsync(collection, record, cancellation);

    public Task<bool> SwapAsync(string collection, StoredRecord record, long expectedVersion, CancellationToken cancellation) =>
        Up.SwapAsync(collection, record, expectedVersion, cancellation);

    public Task<bool> DeleteAsync(string collection, string id, long? expectedVersion, CancellationToken cancellation) =>
        Up.DeleteAsync(collection, id, expectedVersion, cancellation);

    public Task<IReadOnlyList<StoredRecord>> ListAsync(
        string collection, string afterId, int limit, string label, CancellationToken cancellation) =>
        Up.ListAsync(collection, afterId, limit, label, cancellation);

    public Task<IReadOnlyList<LogEntry>> ReadLogAsync(string log, long fromSequence, int limit, CancellationToken cancellation) =>
        Up.ReadLogAsync(log, fromSequence, limit, cancellation);

    public Task TrimLogAsync(string log, long beforeSequence, CancellationToken cancellation) =>
        Up.TrimLogAsync(log, beforeSequence, cancellation);

    private static StoreUnavailableException Away() => new(new IOException("switched off"));
}
