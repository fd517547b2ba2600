using System.Runtime.CompilerServices;
using Waveplan.Core;

namespace Waveplan.Solvers.Protection;

/// <summary>
/// Finds a cheap place for one lightpath beside all that a ledger holds: it tries a few working routes, each with its best backup.
/// Working routes fill the wavelengths from the bottom and backups from the top, so they meet only when spectrum is short.
/// </summary>
internal sealed class Placer
{
    public const int MostDraws = 2;

    /// <summary>How many planes below the lowest backup are searched as a matter of course.</summary>
    private const int FreshPlanes = 8;
    private const int FallbackBackups = 6;
    private const int ShortRoutes = 8;
    private const double ShortRouteSpread = 1.5;

    private readonly PairSurvey survey;
    private readonly Problem problem;
    private readonly ChannelLedger ledger;
    private readonly SeededRandom random;
    private readonly RoutePool?[] pools;
    private readonly PlaneSearch search;
    private readonly RoutePairing pairing;
    private readonly KShortestRoutes shortest;
    private readonly ConditionalWeakTable<WorkingRoute, int[][]> fallbacks = [];
    private readonly int[] route;
    private readonly int[] workingWavelengths;
    private readonly int[] wavelengths;
    private readonly bool converts;
    private readonly WorkingRoute?[] tried = new WorkingRoute?[MostDraws + 1];

    // The lightpath in hand, its best place so far, and the most that another place may cost.
    private int demand;
    private Placement? best;
    private double budget;

    /// <param name="survey">The problem and its pairs.</param>
    /// <param name="ledger">What is lit.</param>
    /// <param name="pools">Room for each demand's pool, which the first thread to need it fills.</param>
    /// <param name="random">The thread's own.</param>
    public Placer(PairSurvey survey, ChannelLedger ledger, RoutePool?[] pools, SeededRandom random)
    {
        (this.survey, problem, this.ledger, this.pools, this.random) = (survey, survey.Problem, ledger, pools, random);
        (search, pairing) = (new PlaneSearch(problem, ledger.Unused, random), new RoutePairing(problem));
        shortest = new KShortestRoutes(problem.Graph, problem.ArcCosts);
        var nodes = problem.Graph.NodeCount;
        (route, workingWavelengths, wavelengths) = (new int[nodes], new int[nodes], new int[nodes]);
        converts = problem.Converters.Contains(true);
    }

    private RouteRequest Request => problem.Requests[demand];

    public RoutePool PoolOf(int lightpath)
    {
        var of = problem.DemandOf[lightpath];
        return pools[of] ?? NewPool(of);
    }

    /// <summary>The cheapest place found that adds no more than <paramref name="most"/> to the cost, or null.</summary>
    /// <param name="lightpath">One that is not in the ledger.</param>
    /// <param name="most">May be infinite, which makes the search more thorough if it finds nothing at first.</param>
    /// <param name="former">A working route to try beside those drawn.</param>
    /// <param name="draws">How many routes to draw from the pool, up to <see cref="MostDraws"/>.</param>
    public Placement? Place(int lightpath, double most, WorkingRoute? former, int draws)
    {
        (demand, best, budget) = (problem.DemandOf[lightpath], null, most);
        var (count, crowded) = (0, false);
        for (var draw = 0; draw <= draws; draw++)
        {
            var working = draw == 0 ? former : PoolOf(lightpath).Draw(random);
            if (working is not null && !WasTried(working, count))
            {
                tried[count++] = working;
                crowded |= !Try(working);
            }
        }

        if (crowded || (best is null && double.IsInfinity(most)))
        {
            TryFreeRoute();
        }

        return best;
    }

    /// <summary>Whether a place that was found earlier is still open.</summary>
    public bool Fits(Placement placement)
    {
        var (spectrum, fits) = (ledger.Unused, true);
        ledger.WriteUsable(placement.Working, search.Usable);
        for (var hop = 0; hop < placement.Working.Arcs.Length; hop++)
        {
            fits &= spectrum.IsFree(placement.Working.Arcs[hop], placement.WorkingWavelengths[hop]);
        }

        for (var hop = 0; hop < placement.Backup.Length; hop++)
        {
            var usable = search.Usable.AsSpan(spectrum.FibreOf(placement.Backup[hop]) * spectrum.Words);
            fits &= Bits.Has(usable, placement.BackupWavelengths[hop]);
        }

        return fits;
    }

    private RoutePool NewPool(int of)
    {
        var routes = shortest.Find(problem.Requests[of], ShortRoutes).Select(arcs => pairing.WithBackup(of, arcs)).OfType<WorkingRoute>();
        var priced = routes.Prepend(survey.PairOf(of)).Select(pair => (pair, pair.Cost));
        return pools[of] = new RoutePool(priced, ShortRouteSpread * survey.LinkCost);
    }

    private bool WasTried(WorkingRoute working, int count)
    {
        while (count > 0 && !ReferenceEquals(tried[count - 1], working))
        {
            count--;
        }

        return count > 0;
    }

    /// <summary>Tries the shortest route on which a wavelength is still free.</summary>
    private void TryFreeRoute()
    {
        ledger.Unused.Masks.CopyTo(search.Usable);
        BarAvoided();
        var hops = search.Cheapest(Request, budget, 0, route, wavelengths);
        if (hops > 0 && IsValid(Request, hops))
        {
            Try(pairing.Join(route[..hops], []));
        }
    }

    /// <summary>
    /// Keeps the route and its best backup if they are within the budget. Returns false if the route has no free wavelength.
    /// </summary>
    private bool Try(WorkingRoute working)
    {
        if (working.Cost > budget)
        {
            return true;
        }

        if (!ledger.Unused.TryFirstFit(working.Arcs, problem.Converters, workingWavelengths))
        {
            return false;
        }

        ledger.WriteUsable(working, search.Usable);
        BarAvoided();
        foreach (var failure in working.Failures)
        {
            foreach (var link in problem.Failures.LinksDown(failure))
            {
                Bar(link);
            }
        }

        var hops = SearchBackup(working);
        if (hops > 0 && IsValid(Request.ForBackup(), hops))
        {
            Offer(working, hops);
        }
        else if (hops != 0)
        {
            TryFallbacks(working);
        }

        return true;
    }

    private int SearchBackup(WorkingRoute working)
    {
        var firstWord = Math.Max(0, ledger.LowestBackup - FreshPlanes) >> 6;
        var hops = search.Cheapest(Request, budget - working.Cost, firstWord, route, wavelengths);
        return hops == 0 && firstWord > 0 && double.IsInfinity(budget) ? search.Cheapest(Request, budget, 0, route, wavelengths) : hops;
    }

    /// <summary>
    /// The best backup was beyond the reach or had a loop, so the search is confined to each of a few short backups in turn.
    /// </summary>
    private void TryFallbacks(WorkingRoute working)
    {
        var words = ledger.Unused.Words;
        var usable = ledger.Unused.Masks.Length <= 1024 ? stackalloc ulong[search.Usable.Length] : new ulong[search.Usable.Length];
        search.Usable.CopyTo(usable);
        foreach (var backup in fallbacks.GetValue(working, ShortBackups))
        {
            Array.Clear(search.Usable);
            foreach (var arc in backup)
            {
                var mask = ledger.Unused.FibreOf(arc) * words;
                usable.Slice(mask, words).CopyTo(search.Usable.AsSpan(mask));
            }

            if (working.Cost <= budget && SearchBackup(working) == backup.Length)
            {
                Offer(working, backup.Length);
            }
        }
    }

    private int[][] ShortBackups(WorkingRoute working)
    {
        int[] down = [.. working.Failures.SelectMany(failure => problem.Failures.LinksDown(failure).ToArray())];
        return shortest.Find(Request.ForBackup() with { AvoidLinks = [.. Request.AvoidLinks.Union(down)] }, FallbackBackups);
    }

    private void Offer(WorkingRoute working, int hops)
    {
        var cost = working.Cost;
        for (var hop = 0; hop < hops; hop++)
        {
            cost += ledger.Unused.IsFree(route[hop], wavelengths[hop]) ? problem.ArcCosts[route[hop]] : 0;
        }

        if (cost <= budget)
        {
            best = new Placement(working, workingWavelengths[..working.Arcs.Length], route[..hops], wavelengths[..hops]);
            budget = cost + (1e-9 * survey.LinkCost);
        }
    }

    private bool IsValid(RouteRequest request, int hops)
    {
        for (var hop = 1; converts && hop < hops; hop++)
        {
            foreach (var earlier in route.AsSpan(0, hop))
            {
                if (problem.Graph.Head(earlier) == problem.Graph.Head(route[hop]))
                {
                    return false;
                }
            }
        }

        return request.IsFree || request.Allows(route.AsSpan(0, hops), problem.Graph);
    }

    private void BarAvoided()
    {
        foreach (var link in Request.AvoidLinks)
        {
            Bar(link);
        }

        foreach (var node in Request.AvoidNodes)
        {
            foreach (var arc in problem.Graph.ArcsFrom(node))
            {
                Bar(Arc.Link(arc));
            }
        }
    }

    private void Bar(int link)
    {
        var spectrum = ledger.Unused;
        var end = (spectrum.FibreOf(Arc.Forward(link) + 1) + 1) * spectrum.Words;
        for (var word = spectrum.FibreOf(Arc.Forward(link)) * spectrum.Words; word < end; word++)
        {
            search.Usable[word] = 0;
        }
    }
}
