using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>
/// The working lightpaths worth trying for a request: the cheapest of all, and the best wavelengths on a few fixed routes.
/// </summary>
internal sealed class WorkingOffers(LiveNetwork network, ChannelPrices prices, LightpathSearch search, int k)
{
    /// <summary>Which backups stand in the way differs by wavelength, so a route gets several chances to displace them.</summary>
    private const int WavelengthsPerRoute = 3;

    private readonly List<Offer> offers = [];
    private readonly float[] byWavelength = new float[network.Channels.Stride];
    private readonly RequestCache<int[][]> protectable = new(network, () => ProtectableRoutes(network, k));

    /// <summary>The hops of the shortest known route that can have a backup, or 0 if none can.</summary>
    public int FewestHops(RouteRequest request) => protectable[request] is [var shortest, ..] ? shortest.Length : 0;

    /// <summary>The offers, cheapest first. The list holds until the next call.</summary>
    public List<Offer> For(RouteRequest request, Scheme scheme, bool displacing)
    {
        offers.Clear();
        var routes = protectable[request];
        if (routes.Length == 0 && scheme != Scheme.None)
        {
            return offers;
        }

        prices.ForWorking(request, displacing);
        Add(search.Cheapest(request));
        foreach (var route in routes)
        {
            Add(search.Along(route));
            if (displacing)
            {
                AddBestWavelengths(route);
            }
        }

        return offers;
    }

    /// <summary>Those of the k shortest routes that can have a backup, and both routes of the shortest disjoint pair.</summary>
    private static Func<RouteRequest, int[][]> ProtectableRoutes(LiveNetwork network, int k)
    {
        var hops = network.Outages.Weights(_ => 1);
        var (shortest, pairs) = (new KShortestRoutes(network.Graph, hops), new DisjointPairs(network.Graph, network.Failures));
        return request => pairs.Find(request, hops).Pair is not { } pair ? [] :
        [
            .. shortest.Find(request, k).Where(route => pairs.BackupFor(request, hops, route) is not null)
                .Concat([pair.Working, pair.Backup]).Where(route => request.Allows(route, network.Graph))
                .DistinctBy(route => string.Join(' ', route)).OrderBy(route => route.Length),
        ];
    }

    private void AddBestWavelengths(int[] route)
    {
        search.Sums(route).CopyTo(byWavelength);
        for (var rank = 0; rank < WavelengthsPerRoute; rank++)
        {
            var wavelength = PlaneSearch.Cheapest(byWavelength);
            Add(new Offer(LitRoute.On(route, wavelength), byWavelength[wavelength]));
            byWavelength[wavelength] = float.PositiveInfinity;
        }
    }

    private void Add(Offer offer)
    {
        if (offer.Route is null || float.IsInfinity(offer.Price))
        {
            return;
        }

        var cheaper = 0;
        foreach (var known in offers)
        {
            if (offer.Route.SameAs(known.Route))
            {
                return;
            }

            cheaper += known.Price <= offer.Price ? 1 : 0;
        }

        offers.Insert(cheaper, offer);
    }
}
