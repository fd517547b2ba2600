using Waveplan.Core;

namespace Waveplan.Provisioning;

/// <summary>Remembers what depends only on a request and on what is down, such as its candidate routes, in bounded memory.</summary>
/// <param name="network">Whose outages end the cache's life.</param>
/// <param name="prepare">Makes the function to remember, once for each set of outages.</param>
internal sealed class RequestCache<T>(LiveNetwork network, Func<Func<RouteRequest, T>> prepare)
{
    private const int MostEntries = 1 << 16;

    private readonly uint nodes = (uint)network.Graph.NodeCount;
    private readonly Dictionary<RouteRequest, T> byRules = new(EqualityComparer<RouteRequest>.Create(AreSame, HashOf));

    /// <summary>Requests with no rules, each in the one place that its ends give. On up to 256 nodes no two compete for a place.</summary>
    private readonly (uint Ends, T Value)[] byEnds = new (uint, T)[(int)Math.Min(MostEntries, Math.Pow(network.Graph.NodeCount, 2))];

    private Func<RouteRequest, T>? compute;
    private int epoch;

    public T this[RouteRequest request]
    {
        get
        {
            if (compute is null || epoch != network.Outages.Epoch)
            {
                (compute, epoch) = (prepare(), network.Outages.Epoch);
                Array.Clear(byEnds);
                byRules.Clear();
            }

            if (!request.IsFree)
            {
                return WithRules(request, compute);
            }

            // The ends differ, so 0 marks an empty place.
            var ends = ((uint)request.Source * nodes) + (uint)request.Target;
            ref var entry = ref byEnds[ends % MostEntries];
            if (entry.Ends != ends)
            {
                entry = (ends, compute(request));
            }

            return entry.Value;
        }
    }

    /// <summary>A live network makes each request afresh, so requests are compared by what they ask.</summary>
    private static bool AreSame(RouteRequest? a, RouteRequest? b) =>
        a is not null && b is not null && (a.Source, a.Target, a.MaxKm) == (b.Source, b.Target, b.MaxKm)
        && a.Via.SequenceEqual(b.Via) && a.AvoidNodes.SequenceEqual(b.AvoidNodes) && a.AvoidLinks.SequenceEqual(b.AvoidLinks);

    private static int HashOf(RouteRequest request) => HashCode.Combine(
        request.Source, request.Target, request.MaxKm, HashOf(request.Via), HashOf(request.AvoidNodes), HashOf(request.AvoidLinks));

    private static int HashOf(int[] numbers) => numbers.Aggregate(0, HashCode.Combine);

    private T WithRules(RouteRequest request, Func<RouteRequest, T> compute)
    {
        if (!byRules.TryGetValue(request, out var value))
        {
            if (byRules.Count >= MostEntries)
            {
                byRules.Clear();
            }

            byRules[request] = value = compute(request);
        }

        return value;
    }
}
