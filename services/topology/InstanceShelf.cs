using Google.Protobuf.WellKnownTypes;
using Microsoft.Extensions.Logging;
using Waveplan.Hosting;
using Waveplan.Pipeline.V1;
using Waveplan.V1;

namespace Waveplan.Topology;

/// <summary>The stored instances. Each has a small record, which lists read, and a body that is written first and deleted last.</summary>
internal sealed partial class InstanceShelf(IStore store, Outbox outbox, TimeProvider clock, ILogger<InstanceShelf> logger)
{
    private readonly Shelf<InstanceRecord> records = new(store, "instances");
    private readonly Shelf<Instance> bodies = new(store, "instance-bodies");

    /// <summary>Stores a valid instance. False if its id belongs to a different one.</summary>
    public async Task<bool> AddAsync(Instance instance, CancellationToken cancellation)
    {
        var record = new InstanceRecord { Summary = Summarise(instance), Digest = instance.Digest(), BodyKey = Identity.NewId() };
        while (true)
        {
            if (await records.GetAsync(instance.Id, cancellation) is { } existing)
            {
                return existing.Message.Digest == record.Digest;
            }

            await bodies.CreateAsync(record.BodyKey, instance, CancellationToken.None);
            if (await records.CreateAsync(instance.Id, record, CancellationToken.None))
            {
                _ = PublishAsync(new InstanceStored { InstanceId = instance.Id });
                return true;
            }

            await bodies.DeleteAsync(record.BodyKey, CancellationToken.None);
        }
    }

    public async Task<Instance?> GetAsync(string id, CancellationToken cancellation) =>
        await records.GetAsync(id, cancellation) is { } record
            ? (await bodies.GetAsync(record.Message.BodyKey, cancellation))?.Message
            : null;

    public async Task<ListInstancesResponse> ListAsync(Page page, CancellationToken cancellation)
    {
        var (listed, token) = await records.PageAsync(page, cancellation);
        return new ListInstancesResponse { Instances = { listed.Select(record => record.Summary) }, NextPageToken = token };
    }

    public async Task<bool> DeleteAsync(string id, CancellationToken cancellation)
    {
        if (await records.GetAsync(id, cancellation) is not { } record || !await records.DeleteAsync(record, CancellationToken.None))
        {
            return false;
        }

        await bodies.DeleteAsync(record.Message.BodyKey, CancellationToken.None);
        _ = PublishAsync(new InstanceDeleted { InstanceId = id });
        return true;
    }

    private InstanceSummary Summarise(Instance instance) => new()
    {
        Id = instance.Id,
        Name = instance.Name,
        NodeCount = instance.Network.Nodes.Count,
        LinkCount = instance.Network.Links.Count,
        DemandCount = instance.Demands.Count,
        CreateTime = clock.GetUtcNow().ToTimestamp(),
    };

    /// <summary>No client waits for the broker: these events only save the paths service time and space.</summary>
    private async Task PublishAsync<T>(T message) where T : class
    {
        try
        {
            await outbox.PublishAsync(message, Guid.NewGuid(), CancellationToken.None);
        }
        catch (Exception failure)
        {
            LogUnpublished(typeof(T).Name, failure.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Message} was not published: {Reason}")]
    private partial void LogUnpublished(string message, string reason);
}
