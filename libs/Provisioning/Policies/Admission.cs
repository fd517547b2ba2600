using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>
/// Puts requests to a policy, and gives a blocked one its true reason: the topology's if it has one, or else the policy's.
/// </summary>
internal sealed class Admission(LiveNetwork network, IPolicy policy)
{
    private readonly RequestCache<Obstacle?> toPairs = new(network, () =>
    {
        var (pairs, hops) = (new DisjointPairs(network.Graph, network.Failures), network.Outages.Weights(_ => 1));
        return request => pairs.Find(request, hops).Obstacle;
    });

    private readonly RequestCache<bool> joined = new(network, () =>
    {
        var (search, hops) = (new RouteSearch(network.Graph), network.Outages.Weights(_ => 1));
        return request => search.Cheapest(request, hops) is not null;
    });

    public Placement Decide(RouteRequest request, Scheme scheme)
    {
        var placement = policy.Decide(request, scheme);
        return placement.Working is null && ObstacleTo(request, scheme) is { } obstacle ? Placement.Blocked(obstacle.Reason) : placement;
    }

    /// <summary>Why a request was blocked, in words.</summary>
    public string Explain(RouteRequest request, Scheme scheme, Reason reason)
    {
        var ends = $"{network.Graph.NodeId(request.Source)} and {network.Graph.NodeId(request.Target)}";
        var cause = ObstacleTo(request, scheme)?.Detail ?? (reason, scheme) switch
        {
            (Reason.NoSpectrum, Scheme.None) => $"no wavelength was free along a route between {ends}",
            (Reason.NoSpectrum, _) => $"no wavelengths were free for both a working lightpath and a backup between {ends}",
            _ => $"disjoint routes join {ends}, but not among those that this policy tries",
        };
        var down = network.Outages.All.Select(failure => failure.Describe()).ToList();
        return down.Count == 0 ? cause : $"{cause} (down: {string.Join(", ", down)})";
    }

    private Obstacle? ObstacleTo(RouteRequest request, Scheme scheme) => scheme == Scheme.None && joined[request] ? null : toPairs[request];
}
