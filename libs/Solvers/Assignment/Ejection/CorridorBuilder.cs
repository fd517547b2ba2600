using Waveplan.Core;

namespace Waveplan.Solvers.Assignment;

/// <summary>
/// Finds each commodity's corridor: the arcs whose cheapest route costs little more than the cheapest of all, and that lead on from the
/// source towards the target. A commodity whose rules such a corridor could break gets a list of routes. Each thread needs its own.
/// </summary>
internal sealed class CorridorBuilder(Tariff tariff)
{
    /// <summary>How much dearer than the cheapest a route may be, in mean hops.</summary>
    private const double Slack = 1.5;
    private const int LeastArcs = 60;
    private const int ArcsForEachHop = 6;
    private const int TriesForListedRoutes = 12;

    /// <summary>How much dearer an arc looks once a listed route has it, in mean hops.</summary>
    private const double Surcharge = 0.25;
    private const long MostCachedNumbers = 1 << 24;

    private readonly FibreGraph graph = tariff.Traffic.Graph;
    private readonly ShortestPaths paths = new(tariff.Traffic.Graph);
    private readonly double[] backwards = [.. tariff.ArcPrices.Select((_, arc) => tariff.ArcPrices[Arc.Reverse(arc)])];
    private readonly RuledSearch ruled = new(tariff.Traffic.Graph);
    private readonly HashSet<int> chosen = [];
    private double[] fromSource = [];
    private double[] toTarget = [];
    private long cachedNumbers;

    public Corridor Of(int commodity)
    {
        if (tariff.Corridors[commodity] is not { } corridor)
        {
            corridor = Build(tariff.Traffic.Commodities[commodity], tariff.Routes[commodity], commodity);
            tariff.Corridors[commodity] = (cachedNumbers += 3 * corridor.Steps.Length) < 2 * MostCachedNumbers ? corridor : null;
        }

        return corridor;
    }

    private Corridor Build(Commodity commodity, int[][] known, int seed)
    {
        var request = commodity.Request;
        if (request.Via.Length == 0)
        {
            fromSource = Distances(request, request.Source, tariff.ArcPrices, request.Source);
            toTarget = Distances(request, request.Target, backwards, graph.NodeCount + request.Target);
            Choose(request, known, new SeededRandom(seed));
            if (Connected(request) is { Count: > 0 } arcs && LongestKm(arcs, request) <= request.MaxKm)
            {
                return new Corridor(tariff, [.. arcs.Select(arc => (arc, graph.Tail(arc), graph.Head(arc)))]);
            }
        }

        return Corridor.Of(tariff, known.Concat(VariedRoutes(request)).DistinctBy(route => string.Join(' ', route)));
    }

    /// <summary>The cheapest route again and again, with the arcs of each made dearer for the next.</summary>
    private IEnumerable<int[]> VariedRoutes(RouteRequest request)
    {
        double[] prices = [.. tariff.ArcPrices];
        for (var attempt = 0; attempt < TriesForListedRoutes && ruled.Find(request, prices) is { } route; attempt++)
        {
            yield return route;
            Array.ForEach(route, arc => prices[arc] += Surcharge * tariff.HopPrice);
        }
    }

    private double[] Distances(RouteRequest request, int root, double[] prices, int slot)
    {
        if (request.AvoidLinks.Length + request.AvoidNodes.Length > 0)
        {
            double[] allowed = [.. prices.Select((price, arc) => request.Allows(arc, graph) ? price : double.PositiveInfinity)];
            return paths.DistancesFrom(root, allowed);
        }

        if (tariff.Distances[slot] is not { } distances)
        {
            distances = paths.DistancesFrom(root, prices);
            tariff.Distances[slot] = (cachedNumbers += distances.Length) < MostCachedNumbers ? distances : null;
        }

        return distances;
    }

    /// <summary>How far a node is along the way, from 0 at the source to 1 at the target. Arcs that raise it can form no loop.</summary>
    private double Progress(int node) => fromSource[node] / (fromSource[node] + toTarget[node]);

    /// <summary>The price of the cheapest way through an arc.</summary>
    private double Through(int arc) => fromSource[graph.Tail(arc)] + tariff.ArcPrices[arc] + toTarget[graph.Head(arc)];

    /// <summary>Takes the known routes, and then the cheapest way through one arc after another, with ties broken at random.</summary>
    private void Choose(RouteRequest request, int[][] known, SeededRandom random)
    {
        chosen.Clear();
        var limit = fromSource[request.Target] + (Slack * tariff.HopPrice);
        var near = new PriorityQueue<int, double>();
        for (var arc = 0; arc < graph.ArcCount; arc++)
        {
            if (Through(arc) <= limit && LeadsOn(arc, request))
            {
                near.Enqueue(arc, Through(arc) + random.NextDouble());
            }
        }

        while (chosen.Count < Math.Max(LeastArcs, ArcsForEachHop * known[0].Length) && near.TryDequeue(out var arc, out _))
        {
            if (chosen.Add(arc))
            {
                Descend(graph.Tail(arc), fromSource, request, towardsSource: true);
                Descend(graph.Head(arc), toTarget, request, towardsSource: false);
            }
        }

        chosen.UnionWith(known.SelectMany(route => route));
    }

    private bool LeadsOn(int arc, RouteRequest request) =>
        Progress(graph.Tail(arc)) < Progress(graph.Head(arc)) && (request.IsFree || request.Allows(arc, graph));

    /// <summary>Adds a cheapest way between a node and one end, as far as it is new.</summary>
    private void Descend(int node, double[] distances, RouteRequest request, bool towardsSource)
    {
        for (var fresh = true; fresh && distances[node] > 0;)
        {
            fresh = false;
            foreach (var leaving in graph.ArcsFrom(node))
            {
                var arc = towardsSource ? Arc.Reverse(leaving) : leaving;
                if (distances[graph.Head(leaving)] + tariff.ArcPrices[arc] == distances[node]
                    && (request.IsFree || request.Allows(arc, graph)))
                {
                    (fresh, node) = (chosen.Add(arc), graph.Head(leaving));
                    break;
                }
            }
        }
    }

    /// <summary>The chosen arcs that lie on a way from the source to the target, by the node that they enter and then by price.</summary>
    private List<int> Connected(RouteRequest request)
    {
        List<int> arcs = [.. chosen.Where(arc => LeadsOn(arc, request))];
        arcs.Sort((a, b) => graph.Head(a) == graph.Head(b)
            ? (Through(a), a).CompareTo((Through(b), b))
            : (Progress(graph.Head(a)), graph.Head(a)).CompareTo((Progress(graph.Head(b)), graph.Head(b))));
        KeepReached(arcs, request.Source, reversal: 0);
        KeepReached(arcs, request.Target, reversal: 1);
        return arcs;
    }

    /// <summary>Drops the arcs that cannot be reached from a node, forwards or against their direction, and turns the list round.</summary>
    private void KeepReached(List<int> arcs, int start, int reversal)
    {
        HashSet<int> reached = [start];
        var kept = 0;
        for (var index = 0; index < arcs.Count; index++)
        {
            if (reached.Contains(graph.Tail(arcs[index] ^ reversal)))
            {
                reached.Add(graph.Head(arcs[index] ^ reversal));
                arcs[kept++] = arcs[index];
            }
        }

        arcs.RemoveRange(kept, arcs.Count - kept);
        arcs.Reverse();
    }

    private double LongestKm(List<int> arcs, RouteRequest request)
    {
        Dictionary<int, double> longest = [];
        foreach (var arc in double.IsFinite(request.MaxKm) ? arcs : [])
        {
            var km = longest.GetValueOrDefault(graph.Tail(arc)) + graph.LengthKm(Arc.Link(arc));
            longest[graph.Head(arc)] = Math.Max(km, longest.GetValueOrDefault(graph.Head(arc)));
        }

        return longest.GetValueOrDefault(request.Target);
    }
}
