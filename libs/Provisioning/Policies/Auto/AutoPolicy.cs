using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>
/// Waveplan's own policy. It takes the cheapest working lightpath, by <see cref="ChannelPrices"/>, for which some route and wavelength
/// gives a backup. A request that would be blocked may move idle shared backups, and so may one that would have to go a long way round,
/// since a working lightpath never moves and each hop too many blocks later requests.
/// </summary>
internal sealed class AutoPolicy : IPolicy
{
    /// <summary>A dedicated backup costs as much as its working lightpath, so several pairs are compared.</summary>
    private const int DedicatedPairsCompared = 4;

    /// <summary>A chain that has not ended by now seldom will, and another working lightpath gets its turn.</summary>
    private const int SearchesPerChain = 30;

    /// <summary>A search takes time in proportion to the network's channels. The default effort looks at this many in all.</summary>
    private const int ChannelsSearched = 600_000;

    private static readonly Parameter<int> Routes =
        Parameter.Whole("k", 8, 1, 1000, "Fixed working routes to price beside the cheapest of all, when protecting; also -k.");

    private static readonly Parameter<int> Effort =
        Parameter.Whole("effort", 100, 0, 100_000,
            "The most route searches that one request spends on moving backups; unless set, fewer on large networks.");

    private static readonly Parameter<int> Detour =
        Parameter.Whole("detour", 1, 0, 100_000, "Extra hops that a working route accepts before backups move to shorten it.");

    private readonly LiveNetwork network;
    private readonly int effort;
    private readonly int detour;
    private readonly ChannelPrices prices;
    private readonly LightpathSearch search;
    private readonly WorkingOffers offers;
    private readonly Rearranger rearranger;

    private AutoPolicy(LiveNetwork network, ParameterValues parameters)
    {
        (this.network, detour) = (network, parameters.Get(Detour));
        var affordable = ChannelsSearched / Math.Max(1, network.Spectrum.FibreCount * network.Spectrum.Width);
        effort = parameters.IsSet(Effort) ? parameters.Get(Effort) : Math.Clamp(affordable, SearchesPerChain, Effort.DefaultValue);
        prices = new ChannelPrices(network);
        search = new LightpathSearch(network, prices.Values);
        offers = new WorkingOffers(network, prices, search, parameters.Get(Routes));
        rearranger = new Rearranger(network, prices, search);
    }

    public static PolicyKind Kind { get; } = new(
        "auto", "Prices channels by scarcity, searches every wavelength, and moves idle shared backups to make room.",
        [Routes, Effort, Detour],
        ServesUnprotected: true, (network, parameters, _) => new AutoPolicy(network, parameters));

    public Placement Decide(RouteRequest request, Scheme scheme)
    {
        var asItIs = scheme == Scheme.None ? Unprotected(request) : CheapestPair(request, scheme);
        var hops = asItIs.Working?.Hops ?? int.MaxValue;
        var isGood = asItIs.Working is not null && (scheme == Scheme.None || hops <= offers.FewestHops(request) + detour);
        return isGood ? asItIs : ByMovingBackups(request, scheme, fewerHopsThan: hops) ?? asItIs;
    }

    private Placement Unprotected(RouteRequest request)
    {
        prices.ForWorking(request, displacing: false);
        return search.Cheapest(request).Route is { } working ? new Placement(working, null, []) : Placement.NoSpectrum;
    }

    private Placement CheapestPair(RouteRequest request, Scheme scheme)
    {
        var (best, least, left) = (Placement.NoSpectrum, float.PositiveInfinity, scheme == Scheme.Dedicated ? DedicatedPairsCompared : 1);
        foreach (var (working, price) in offers.For(request, scheme, displacing: false))
        {
            if (working is null || price >= least || (left-- <= 0 && best.Working is not null))
            {
                break;
            }

            prices.ForBackup(request, network.RisksOf(working.Arcs), scheme, displacing: false);
            if (search.Cheapest(request.ForBackup(), least - price) is ({ } backup, var backupPrice) && price + backupPrice < least)
            {
                (best, least) = (new Placement(working, backup, []), price + backupPrice);
            }
        }

        return best;
    }

    private Placement? ByMovingBackups(RouteRequest request, Scheme scheme, int fewerHopsThan)
    {
        if (effort == 0 || !network.Channels.SharerCounts.ContainsAnyExcept(0))
        {
            return null;
        }

        var last = search.Searches + effort;
        foreach (var (working, _) in offers.For(request, scheme, displacing: true))
        {
            var searches = Math.Min(SearchesPerChain, last - search.Searches);
            if (working?.Hops < fewerHopsThan && searches > 0
                && rearranger.Place(request, scheme, working, searches) is { Working: not null } placement)
            {
                return placement;
            }
        }

        return null;
    }
}
