using Waveplan.Core;

namespace Waveplan.Solvers.Mapping;

/// <summary>
/// Lights a routing where wavelengths may not change at will. A lightpath that finds no wavelength on its route looks for the route and
/// wavelength that push out the fewest others, and those do the same. Lightpaths that are pushed out often become dearer to push.
/// </summary>
internal sealed class ContinuitySearch
{
    private const int Nobody = -1;
    private const int MostWavelengthsTried = 16;
    private const double Noise = 0.2;
    private const double SplitPrice = 3;

    private readonly IpNetwork network;
    private readonly DistanceGuide guide;
    private readonly SeededRandom random;
    private readonly IpRouting routing;
    private readonly Rerouter rerouter;
    private readonly Penalties penalties;
    private readonly Islands islands;
    private readonly ShortestPaths paths;
    private readonly RouteSearch search;
    private readonly Spectrum empty;
    private readonly int[] holder;
    private readonly int[][] wavelengths;
    private readonly double[] stubbornness;
    private readonly double[] basePrices;
    private readonly double[] prices;
    private readonly int[] found;
    private readonly List<int> waiting = [];

    public ContinuitySearch(IpNetwork network, DistanceGuide guide, SeededRandom random)
    {
        (this.network, this.guide, this.random) = (network, guide, random);
        routing = new IpRouting(network);
        rerouter = new Rerouter(network, routing, guide, random);
        penalties = new Penalties(network);
        islands = new Islands(network);
        paths = new ShortestPaths(network.Fibres);
        search = new RouteSearch(network.Fibres);
        empty = new Spectrum(network.Fibres, oneWay: false);
        holder = new int[network.Fibres.LinkCount * empty.Width];
        wavelengths = new int[network.LightpathCount][];
        stubbornness = new double[network.LightpathCount];
        basePrices = new double[network.Fibres.ArcCount];
        prices = new double[network.Fibres.ArcCount];
        found = new int[network.Fibres.NodeCount];
    }

    /// <summary>Offers the routes with their wavelengths, and then each better result of at most so many moves.</summary>
    public void Light(int[][] routes, long moves, Incumbent incumbent, StopRule stop)
    {
        Array.Fill(holder, Nobody);
        Array.Fill(stubbornness, network.TypicalCost);
        waiting.Clear();
        foreach (var (lightpath, assigned) in Wavelengths.Assign(network, routes).Index())
        {
            Put(lightpath, assigned.Length > 0 ? routes[lightpath] : [], assigned);
            waiting.AddRange(assigned.Length == 0 && routes[lightpath].Length > 0 ? [lightpath] : []);
        }

        for (Offer(incumbent); waiting.Count > 0 && moves-- > 0 && !stop.Reached; Offer(incumbent))
        {
            var index = random.Next(waiting.Count);
            var lightpath = waiting[index];
            waiting.RemoveAt(index);
            Place(lightpath, keepsSurvivable: !incumbent.IsInfeasible);
        }
    }

    private void Offer(Incumbent incumbent)
    {
        if (routing.Unrouted <= incumbent.Best.Standing.Unrouted
            && new Standing(routing.Unrouted, routing.CountSplits(), routing.Cost) is var standing
            && standing.Beats(incumbent.Best.Standing))
        {
            incumbent.Offer(new Candidate(routing.Snapshot(), standing, [.. wavelengths]));
        }
    }

    private void Place(int lightpath, bool keepsSurvivable)
    {
        stubbornness[lightpath] += 0.1 * network.TypicalCost;
        if (Cheapest(lightpath) is not var (route, wavelength))
        {
            return;
        }

        foreach (var arc in route)
        {
            Eject(Holder(arc, wavelength));
        }

        Put(lightpath, route, [.. route.Select(_ => wavelength)]);
        foreach (var failure in keepsSurvivable ? routing.FailuresOf(route).ToArray() : [])
        {
            if (routing.Survivability.Splits(failure))
            {
                var cut = routing.Survivability.CutBy(failure).ToArray();
                islands.Play(failure, cut);
                var stranded = cut.Where(other => other != lightpath && islands.Strands(other));
                Eject(stranded.OrderBy(other => stubbornness[other]).FirstOrDefault(Nobody));
            }
        }
    }

    private (int[] Route, int Wavelength)? Cheapest(int lightpath)
    {
        var request = network.Problem.RequestOf(lightpath);
        rerouter.Price(lightpath, penalties.Fill(SplitPrice * stubbornness[lightpath], overload: 0), Noise, basePrices);

        var (best, least) = (((int[], int)?)null, double.PositiveInfinity);
        var first = random.Next(empty.Width);
        for (var tried = 0; tried < empty.Width && (tried < MostWavelengthsTried || best is null); tried++)
        {
            var wavelength = (first + tried) % empty.Width;
            for (var arc = 0; arc < prices.Length; arc++)
            {
                prices[arc] = !empty.IsFree(arc, wavelength) ? double.PositiveInfinity
                    : basePrices[arc] + (Holder(arc, wavelength) is not Nobody and var other ? stubbornness[other] : 0);
            }

            if (search.Cheapest(request, prices, found, guide.To(request.Target, paths)) is > 0 and var hops
                && RouteSearch.Weigh(found.AsSpan(0, hops), prices) is var price && price < least)
            {
                (best, least) = ((found[..hops], wavelength), price);
            }
        }

        return best;
    }

    private void Put(int lightpath, int[] route, int[] assigned)
    {
        routing.Set(lightpath, route);
        wavelengths[lightpath] = assigned;
        for (var hop = 0; hop < route.Length; hop++)
        {
            Holder(route[hop], assigned[hop]) = lightpath;
        }
    }

    private void Eject(int lightpath)
    {
        if (lightpath == Nobody)
        {
            return;
        }

        for (var hop = 0; hop < routing[lightpath].Length; hop++)
        {
            Holder(routing[lightpath][hop], wavelengths[lightpath][hop]) = Nobody;
        }

        Put(lightpath, [], []);
        waiting.Add(lightpath);
    }

    private ref int Holder(int arc, int wavelength) => ref holder[(Arc.Link(arc) * empty.Width) + wavelength];
}
