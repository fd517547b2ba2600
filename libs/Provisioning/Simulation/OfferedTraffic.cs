using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>A request at its time. One with no id is known by its number.</summary>
internal readonly record struct Arrival(string? Id, double Time, double Holding, RouteRequest Request);

/// <summary>Requests in the order of their arrival. Each enumeration gives the same ones.</summary>
/// <param name="Load">The offered load of the whole network, in Erlangs.</param>
/// <param name="Arrivals">Without end, unless they come from a trace.</param>
internal sealed record OfferedTraffic(double Load, IEnumerable<Arrival> Arrivals)
{
    /// <summary>Up to this many nodes, each pair's request is made only once.</summary>
    private const int MostNodesTabled = 512;

    /// <summary>Poisson arrivals between evenly chosen nodes, with exponential holding times of mean 1.</summary>
    /// <exception cref="InvalidInputException">There are no two nodes.</exception>
    public static OfferedTraffic Uniform(Instance instance, double load, int seed)
    {
        var nodes = instance.Network.Nodes.Count;
        if (nodes < 2)
        {
            throw new InvalidInputException("network.nodes", "traffic needs at least two nodes.");
        }

        var table = new RouteRequest?[nodes <= MostNodesTabled ? nodes * nodes : 0];
        return new OfferedTraffic(load, Poisson(load, seed, random =>
        {
            var (source, target) = (random.Next(nodes), random.Next(nodes - 1));
            target += target >= source ? 1 : 0;
            return table.Length == 0 ? new(source, target) : table[(source * nodes) + target] ??= new(source, target);
        }));
    }

    /// <summary>As <see cref="Uniform"/>, but each request is a demand, with its constraints, drawn in proportion to its count.</summary>
    /// <exception cref="InvalidInputException">The instance wants no lightpath.</exception>
    public static OfferedTraffic ByDemands(Instance instance, double load, int seed)
    {
        var graph = new FibreGraph(instance.Network);
        RouteRequest[] units =
            [.. instance.Demands.SelectMany(demand => Enumerable.Repeat(RouteRequest.Of(demand, graph), demand.Lightpaths()))];
        return units.Length > 0 ? new OfferedTraffic(load, Poisson(load, seed, random => units[random.Next(units.Length)]))
            : throw new InvalidInputException(
                "demands", "there are no demands to weight the traffic by. Give some, or choose uniform traffic.");
    }

    /// <summary>Given arrivals. Their load is the sum of their holding times over the time from the first to the last.</summary>
    public static OfferedTraffic Replay(IReadOnlyList<Arrival> arrivals)
    {
        var span = arrivals[^1].Time - arrivals[0].Time;
        var load = arrivals.Sum(arrival => arrival.Holding) / span;
        return new OfferedTraffic(double.IsFinite(load) ? load : arrivals.Count, arrivals);
    }

    private static IEnumerable<Arrival> Poisson(double load, int seed, Func<SeededRandom, RouteRequest> draw)
    {
        // Policies draw from the streams from 0 up.
        var random = new SeededRandom(seed, stream: -1);
        for (var time = 0.0; ;)
        {
            time -= Math.Log(1 - random.NextDouble()) / load;
            yield return new Arrival(null, time, -Math.Log(1 - random.NextDouble()), draw(random));
        }
    }
}
