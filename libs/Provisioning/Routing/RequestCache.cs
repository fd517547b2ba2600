using Waveplan.Core;

namespace Waveplan.Provisioning;

/// <summary>Remembers what depends only on a request and on what is down, such as its candidate routes, in bounded memory.</summary>
/// <param name="network">Whose outages end the cache's life.</param>
/// <param name="prepare">Makes the function to remember, once for each set of outages.</param>
internal sealed class RequestCache<T>(LiveNetwork network, Func<Func<RouteRequest, T>> prepare)
{
    private const int MostEntries = 1 << 16;

    private readonly Dictionary<uint, T> byEnds = [];
    private readonly Dictionary<RouteRequest, T> byRules = new(ReferenceEqualityComparer.Instance);
    private Func<RouteRequest, T>? compute;
    private int epoch;

    public T this[RouteRequest request]
    {
        get
        {
            if (compute is null || epoch != network.Outages.Epoch)
            {
                (compute, epoch) = (prepare(), network.Outages.Epoch);
                byEnds.Clear();
                byRules.Clear();
            }

            return request.IsFree
                ? Find(byEnds, ((uint)request.Source * (uint)network.Graph.NodeCount) + (uint)request.Target, request, compute)
                : Find(byRules, request, request, compute);
        }
    }

    private static T Find<TKey>(Dictionary<TKey, T> known, TKey key, RouteRequest request, Func<RouteRequest, T> compute)
        where TKey : notnull
    {
        if (!known.TryGetValue(key, out var value))
        {
            if (known.Count >= MostEntries)
            {
                known.Clear();
            }

            known[key] = value = compute(request);
        }

        return value;
    }
}
