using Waveplan.Core;

namespace Waveplan.Provisioning;

/// <summary>Counts the channels of each link by their use.</summary>
internal static class ChannelCensus
{
    public static List<LinkUse> Of(LiveNetwork network, IEnumerable<LiveConnection> connections)
    {
        var (working, dedicated) = (new int[network.Graph.LinkCount], new int[network.Graph.LinkCount]);
        foreach (var connection in connections)
        {
            Count(connection.Working, working);
            Count(connection.Detour, working);
            Count(connection.Scheme == V1.Scheme.Dedicated ? connection.Backup : null, dedicated);
        }

        return [.. Enumerable.Range(0, network.Graph.LinkCount).Select(link =>
        {
            var fibres = new[] { Arc.Forward(link), Arc.Reverse(Arc.Forward(link)) }.DistinctBy(network.Spectrum.FibreOf).ToList();
            var shared = fibres.Sum(arc => Bits.Count(network.Channels.Shared(arc)));
            return new LinkUse(
                network.Graph.LinkId(link), fibres.Sum(network.Spectrum.FreeCount), working[link], dedicated[link] + shared,
                network.Outages.Cuts(fibres[0]));
        })];
    }

    private static void Count(LitRoute? route, int[] byLink)
    {
        foreach (var arc in route?.Arcs ?? [])
        {
            byLink[Arc.Link(arc)]++;
        }
    }
}
