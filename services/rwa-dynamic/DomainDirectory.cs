using System.Collections.Concurrent;
using Grpc.Core;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Waveplan.Hosting;

namespace Waveplan.RwaDynamic;

/// <summary>
/// The domains by id. It loads them all and follows their logs, so that a replica is ready to take over, its watchers hear of other
/// replicas' changes, and reads go on while the store is down.
/// </summary>
internal sealed partial class DomainDirectory(DomainShelf shelf, TimeProvider clock, ILogger<DomainDirectory> logger) : BackgroundService
{
    private static readonly TimeSpan FollowInterval = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<string, LiveDomain> loaded = [];
    private readonly ConcurrentDictionary<string, Lazy<Task<LiveDomain?>>> loading = [];
    private readonly HashSet<string> unreadable = [];

    /// <summary>The domain with all that is stored of it, or null if there is none.</summary>
    public async Task<LiveDomain?> FindAsync(string id, CancellationToken cancellation)
    {
        if (loaded.TryGetValue(id, out var domain))
        {
            await domain.RefreshAsync(insist: false, cancellation);
            if (!domain.State.IsDeleted)
            {
                return domain;
            }

            await ForgetAsync(domain);
        }

        // A load that began before this call may have missed a domain that was created since.
        var joined = loading.ContainsKey(id);
        return await loading.GetOrAdd(id, _ => new(() => LoadAsync(id))).Value.WaitAsync(cancellation)
            ?? (joined ? await FindAsync(id, cancellation) : null);
    }

    /// <exception cref="RpcException">There is no such domain.</exception>
    public async Task<LiveDomain> GetAsync(string id, CancellationToken cancellation) =>
        await FindAsync(id, cancellation) ?? throw ApiErrors.NotFound("domain", "domain", id);

    /// <summary>Makes a change without reading the log first, since the append itself shows whether this replica was behind.</summary>
    public async Task<T> ChangeAsync<T>(string id, Func<LiveDomain, Task<T>> change, CancellationToken cancellation)
    {
        if (loaded.TryGetValue(id, out var domain))
        {
            try
            {
                return await change(domain);
            }
            catch (RpcException) when (domain.State.IsDeleted)
            {
                // Another domain may have taken its id.
            }
        }

        return await change(await GetAsync(id, cancellation));
    }

    /// <summary>In order. While the store is down, those that are loaded.</summary>
    public async Task<List<string>> IdsAsync(CancellationToken cancellation)
    {
        try
        {
            return await shelf.IdsAsync(cancellation)
                .WaitAsync(loaded.IsEmpty ? Timeout.InfiniteTimeSpan : LiveDomain.ReadPatience, clock, cancellation);
        }
        catch (Exception failure) when (failure is StoreUnavailableException or TimeoutException && !loaded.IsEmpty)
        {
            return [.. loaded.Keys.Order(StringComparer.Ordinal)];
        }
    }

    /// <summary>Clears away a domain whose log has ended.</summary>
    public async Task ForgetAsync(LiveDomain domain)
    {
        await domain.Writer.StopAsync();
        await shelf.RemoveAsync(domain.Log.Record);
        loaded.TryRemove(KeyValuePair.Create(domain.Settings.Id, domain));
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await Task.WhenAll(loaded.Values.Select(domain => domain.Writer.StopAsync())).WaitAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(FollowInterval, clock);
        do
        {
            foreach (var id in (await IdsOrNoneAsync(stoppingToken)).Union(loaded.Keys).Except(unreadable).ToList())
            {
                await FollowAsync(id, stoppingToken);
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private async Task<List<string>> IdsOrNoneAsync(CancellationToken cancellation)
    {
        try
        {
            return await IdsAsync(cancellation);
        }
        catch (Exception failure) when (failure is StoreUnavailableException or NotSupportedException)
        {
            return [];
        }
    }

    private async Task FollowAsync(string id, CancellationToken cancellation)
    {
        try
        {
            if (loaded.TryGetValue(id, out var domain) && !domain.State.IsDeleted)
            {
                await domain.RefreshAsync(insist: true, cancellation);
            }
            else
            {
                await FindAsync(id, cancellation);
            }
        }
        catch (StoreUnavailableException)
        {
            // The health check reports it, and the next round tries again.
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            unreadable.Add(id);
            LogUnreadable(id, failure.Message);
        }
    }

    private async Task<LiveDomain?> LoadAsync(string id)
    {
        try
        {
            if (loaded.TryGetValue(id, out var known))
            {
                return known;
            }

            if (await shelf.FindAsync(id, CancellationToken.None) is not { } record
                || await shelf.SnapshotAsync(record, CancellationToken.None) is not { } snapshot)
            {
                return null;
            }

            var log = new DomainLog(shelf, record, snapshot, logger);
            if ((await log.CatchUpAsync(CancellationToken.None)).IsDeleted)
            {
                await shelf.RemoveAsync(record);
                return null;
            }

            // An empty request builds the engine before a client waits for it, and seeks the backups that the last writer still owed.
            var domain = loaded[id] = new LiveDomain(log, clock);
            await domain.Writer.EnqueueAsync(decider => decider.State, isRead: true, CancellationToken.None);
            return domain;
        }
        finally
        {
            loading.TryRemove(id, out _);
        }
    }

    [LoggerMessage(LogLevel.Error, "Domain {Domain} cannot be read: {Reason}")]
    private partial void LogUnreadable(string domain, string reason);
}
