using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>A working lightpath and its backup, with the paper's cost. An infinite cost means that they cannot be lit.</summary>
internal readonly record struct PricedPair(LitRoute? Working, LitRoute? Backup, double Cost)
{
    public static PricedPair None => new(null, null, double.PositiveInfinity);

    public PricedPair OrCheaper(PricedPair other) => other.Cost < Cost ? other : this;

    public Placement ToPlacement() => Working is null ? Placement.NoSpectrum : new Placement(Working, Backup, []);
}

/// <summary>The cost of a cycle of two disjoint routes (Le, section 2.3), whose inverse is its fitness.</summary>
/// <param name="network">The network.</param>
/// <param name="formula">The cost from CP, the hops of the working lightpath, and CB, the free channels that the backup takes.</param>
internal sealed class CycleCost(LiveNetwork network, Func<int, int, double> formula)
{
    private readonly WavelengthFit fit = new(network);

    /// <summary>Bisbal's cost, equation 3: CP + CB + h/N.</summary>
    public static CycleCost Older(LiveNetwork network) =>
        new(network, (hops, newChannels) => hops + newChannels + ((double)hops / network.Graph.NodeCount));

    /// <summary>Le's cost, equation 4: CP + α·CB.</summary>
    public static CycleCost New(LiveNetwork network, double alpha) => new(network, (hops, newChannels) => hops + (alpha * newChannels));

    /// <summary>The cheaper of the cycle's two readings: either route may be the working one.</summary>
    public PricedPair Of(int[] first, int[] second, RouteRequest request, Scheme scheme) =>
        Reading(first, second, request, scheme).OrCheaper(Reading(second, first, request, scheme));

    private PricedPair Reading(int[] route, int[] other, RouteRequest request, Scheme scheme)
    {
        var allowed = request.IsFree || (request.Allows(route, network.Graph) && request.ForBackup().Allows(other, network.Graph));
        return allowed && fit.FirstFree(route) is { } working
            && fit.CheapestBackup(other, network.RisksOf(route), scheme) is ({ } backup, var newChannels)
            ? new PricedPair(working, backup, formula(route.Length, newChannels))
            : PricedPair.None;
    }
}
