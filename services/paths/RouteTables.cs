using Grpc.Core;
using Waveplan.Core;
using Waveplan.Hosting;
using Waveplan.Pipeline.V1;
using Waveplan.V1;

namespace Waveplan.Paths;

/// <summary>
/// For each instance and cost, the cheapest routes of every demand. A table names the digest of its instance, so one that has outlived its
/// instance is never served for another of the same id.
/// </summary>
internal sealed class RouteTables(IStore store, InstanceSource instances, TimeProvider clock)
{
    private const int PrecomputedRoutes = 16;
    private const int MostStoredBytes = 64 << 20;

    /// <summary>Routes that take longer are left until a solver asks for them.</summary>
    private static readonly TimeSpan PrecomputeBudget = TimeSpan.FromSeconds(5);

    private readonly Shelf<RouteTable> tables = new(store, "route-tables");

    public async Task PrecomputeAsync(string instanceId, CancellationToken cancellation)
    {
        try
        {
            var instance = await instances.GetAsync(instanceId, cancellation);
            if (await FindAsync(instanceId, instance.Digest(), byKm: false, PrecomputedRoutes, cancellation) is null)
            {
                await ComputeAsync(instance, byKm: false, PrecomputedRoutes, new StopRule(PrecomputeBudget, clock, cancellation));
            }
        }
        catch (RpcException gone) when (gone.StatusCode == StatusCode.NotFound)
        {
            await ForgetAsync(instanceId, cancellation);
        }
    }

    public Task ForgetAsync(string instanceId, CancellationToken cancellation) =>
        Task.WhenAll(tables.DeleteAsync(KeyOf(instanceId, byKm: false), cancellation),
            tables.DeleteAsync(KeyOf(instanceId, byKm: true), cancellation));

    /// <summary>The first k routes of each demand, if at least that many are stored.</summary>
    public async Task<RouteTable?> FindAsync(string instanceId, string digest, bool byKm, int k, CancellationToken cancellation) =>
        (await tables.GetAsync(KeyOf(instanceId, byKm), cancellation))?.Message is { } table && table.Digest == digest && table.K >= k
            ? new RouteTable { Digest = digest, K = k, Demands = { table.Demands.Select(demand => First(demand, k)) } }
            : null;

    /// <summary>Computes a table, and keeps it unless the stop rule cut it short.</summary>
    public async Task<RouteTable> ComputeAsync(Instance instance, bool byKm, int k, StopRule stop)
    {
        var problem = new Problem(instance, new PlanningTask { Map = new MapTask { Cost = byKm ? Cost.Km : Cost.Hops } });
        var table = new RouteTable { Digest = instance.Digest(), K = k };
        table.Demands.AddRange(PlanningEngine.ComputeCandidates(problem, k, stop)
            .Select(routes => new DemandRoutes { Routes = { routes.Select(arcs => new ArcRoute { Arcs = { arcs } }) } }));
        if (!stop.Reached && table.CalculateSize() <= MostStoredBytes)
        {
            await tables.PutAsync(KeyOf(instance.Id, byKm), table, CancellationToken.None);
        }

        return table;
    }

    private static DemandRoutes First(DemandRoutes demand, int k) => new() { Routes = { demand.Routes.Take(k) } };

    private static string KeyOf(string instanceId, bool byKm) => $"{instanceId}/{(byKm ? "km" : "hops")}";
}
