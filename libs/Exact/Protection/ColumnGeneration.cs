using Waveplan.Core;
using Waveplan.Solvers.Protection;

namespace Waveplan.Exact.Protection;

/// <summary>
/// Bounds from the LP over all pairs of routes, with wavelength continuity and capacity left out. Each bound prices all demands
/// against one set of prices, so it is true however far the LP is from solved.
/// </summary>
internal sealed class ColumnGeneration(PairSurvey survey, int threads)
{
    /// <summary>Failures times arcs. Beyond this the prices would take too much memory.</summary>
    private const long MostPrices = 6_000_000;
    private const int MostRounds = 60;
    private const int Sweeps = 5;
    private const int Favourites = 2;

    // The soft maximum starts broad, relative to a fibre's spare channels, and sharpens by this factor in each round.
    private const double FirstSharpness = 5;
    private const double Sharpening = 1.17;

    /// <summary>The LP counts as solved once it could close no more than this share of the first layout's gap.</summary>
    private const double SmallShare = 0.05;

    /// <summary>In typical links: see <see cref="RoutePool"/>.</summary>
    private const double PriceSpread = 0.4;

    /// <summary>Only these rounds search all routes and so give a bound. The others look for new pairs near the known ones.</summary>
    private const int FirstBound = 12;
    private const int RoundsPerBound = 5;

    /// <summary>The first bound comes sooner if the quick rounds have taken this share of the time.</summary>
    private const double QuickShare = 0.35;
    private const int MostSteps = 3_000;

    /// <summary>How much longer than its even share of the time one demand may take.</summary>
    private const double Overrun = 1.5;

    private readonly Problem problem = survey.Problem;
    private readonly Lazy<PairPricer>[] pricers = Crew.Toolboxes(threads, () => new PairPricer(survey.Problem));

    /// <summary>In this order each pricer needs the distances to a target only once.</summary>
    private readonly int[] demands = [.. survey.Demands.OrderBy(demand => survey.Problem.Requests[demand].Target)];
    private (FractionalPlan Plan, SparePrices Prices)? solved;

    /// <summary>Each lightpath's cheapest working route; with dedicated backups, its cheapest pair.</summary>
    public PriceBound Plain(StopRule stop)
    {
        var prices = SparePrices.Plain(survey);
        return Price(prices, stop, (pricer, demand, slice) =>
        {
            var (request, known) = (problem.Requests[demand], survey.PairOf(demand));
            var floor = survey.Shares ? pricer.Distance(request) : pricer.DisjointCost(request);
            var (bound, pair) = PlanStanding.Meet(floor, prices.Of(known))
                ? (floor, known)
                : pricer.Cheapest(request, prices, known, MostSteps, slice);
            return (Math.Max(floor, bound), pair);
        });
    }

    /// <summary>One bound after another for shared backups, until solving the LP further could close little of the layout's gap.</summary>
    public IEnumerable<PriceBound> Bounds(Layout start, StopRule stop)
    {
        if (!survey.Shares || demands.Length == 0 || stop.Reached || (long)problem.Failures.Count * problem.Graph.ArcCount > MostPrices)
        {
            yield break;
        }

        var plan = new FractionalPlan(survey, start);
        var (sharpness, quick) = (FirstSharpness / plan.MeanPeak(), stop.Within(stop.Remaining * QuickShare));
        for (int round = 1, due = FirstBound; round <= MostRounds && !stop.Reached; round++, sharpness *= Sharpening)
        {
            var prices = plan.Settle(sharpness, Sweeps, stop);
            solved = (plan, prices);
            if (round < due && !(due == FirstBound && quick.Reached))
            {
                Each(stop, (pricer, demand, _) => plan.Add(demand, pricer.Neighbours(
                    problem.Requests[demand], prices, [.. plan.Favourites(demand, prices).Take(Favourites)], round)));
                continue;
            }

            var bound = Price(prices, stop, (pricer, demand, slice) =>
                pricer.Cheapest(problem.Requests[demand], prices, plan.Favourites(demand, prices).First(), MostSteps, slice));
            yield return bound;
            Array.ForEach(demands, demand => plan.Add(demand, [bound.Pairs[demand]]));
            var (lower, upper) = (bound.For(problem, survey.Lightpaths), plan.Cost());
            if (upper - lower <= SmallShare * (start.Score.Cost - lower))
            {
                yield break;
            }

            due = Math.Max(round, FirstBound) + RoundsPerBound;
        }
    }

    /// <summary>Has each demand draw from its working routes in the LP, by their last prices. Good plans are made of those.</summary>
    public void Guide(AnnealingTeam team)
    {
        if (solved is var (plan, prices))
        {
            Array.ForEach(demands, demand => team.Guide(
                demand,
                new RoutePool(plan.Favourites(demand, prices).Select(pair => (pair, prices.Of(pair))), PriceSpread * survey.LinkCost)));
        }
    }

    /// <summary>A demand that time does not reach keeps a floor of zero.</summary>
    private PriceBound Price(SparePrices prices, StopRule stop, Func<PairPricer, int, StopRule, (double, WorkingRoute)> cheapest)
    {
        var (floors, pairs) = (new double[problem.Requests.Length], new WorkingRoute[problem.Requests.Length]);
        Array.ForEach(demands, demand => pairs[demand] = survey.PairOf(demand));
        Each(stop, (pricer, demand, slice) => (floors[demand], pairs[demand]) = cheapest(pricer, demand, slice));
        return new PriceBound(prices, floors, pairs);
    }

    private void Each(StopRule stop, Action<PairPricer, int, StopRule> work) => Crew.Share(demands.Length, pricers, (pricer, index) =>
    {
        if (!stop.Reached)
        {
            work(pricer, demands[index], stop.Within(stop.Remaining * Math.Min(1, Overrun * threads / (demands.Length - index))));
        }
    });
}
