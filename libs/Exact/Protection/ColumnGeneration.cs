using Waveplan.Core;
using Waveplan.Solvers.Protection;

namespace Waveplan.Exact.Protection;

/// <summary>
/// Bounds from the LP over all pairs of routes, with wavelength continuity and capacity left out. Every round prices all demands
/// against one set of prices, so every round gives a true bound, however far the LP is from solved.
/// </summary>
internal sealed class ColumnGeneration(PairSurvey survey, int threads)
{
    /// <summary>Failures times arcs. Beyond this the prices would take too much memory.</summary>
    private const long MostPrices = 6_000_000;
    private const int MostRounds = 36;
    private const double SolvedGap = 0.003;
    private const int MostPlainSteps = 5_000;

    private readonly Problem problem = survey.Problem;
    private readonly Lazy<PairPricer>[] pricers = [.. Enumerable.Range(0, threads).Select(_ => new Lazy<PairPricer>(() => new(survey.Problem)))];

    /// <summary>In this order each pricer needs the distances to a target only once.</summary>
    private readonly int[] demands = [.. survey.Demands.OrderBy(demand => survey.Problem.Requests[demand].Target)];

    /// <summary>Each lightpath's cheapest working route that has a backup; with dedicated backups, its cheapest pair.</summary>
    public PriceBound Plain(StopRule stop)
    {
        var prices = SparePrices.Plain(survey);
        var flows = new ThreadLocal<DisjointFlow>(() => new DisjointFlow(problem.Graph, problem.Failures.HasNodeFailures));
        using (flows)
        {
            return Price(prices, stop, (pricer, demand) =>
            {
                var (request, known) = (problem.Requests[demand], survey.PairOf(demand));
                var floor = !survey.Shares && flows.Value?.Cheapest(request, problem.ArcCosts) is var (first, second)
                    ? RouteSearch.Weigh([.. first, .. second], problem.ArcCosts) : 0;
                var (bound, pair) = PlanStanding.Meet(floor, prices.Of(known)) ? (floor, known) : pricer.Cheapest(request, prices, known, MostPlainSteps, stop);
                return (Math.Max(floor, bound), pair);
            });
        }
    }

    /// <summary>One bound after another for shared backups, most of them better than the last, until the LP is as good as solved.</summary>
    public IEnumerable<PriceBound> Rounds(Layout start, StopRule stop)
    {
        if (!survey.Shares || demands.Length == 0 || (long)problem.Failures.Count * problem.Graph.ArcCount > MostPrices)
        {
            yield break;
        }

        var plan = new FractionalPlan(survey, start);
        var sharpness = Knobs.Sharp / plan.MeanPeak();
        for (var round = 0; round < MostRounds && !stop.Reached; round++, sharpness *= Knobs.Grow)
        {
            var prices = plan.Settle(sharpness, (int)Knobs.Sweeps, stop);
            var bound = Price(prices, stop, (pricer, demand) =>
                pricer.Cheapest(problem.Requests[demand], prices, plan.CheapestKnown(demand, prices), (int)Knobs.Steps, stop));
            yield return bound;
            if (bound.For(problem, survey.Lightpaths) >= plan.Cost() * (1 - SolvedGap))
            {
                yield break;
            }

            Array.ForEach(demands, demand => plan.Add(demand, bound.Pairs[demand]));
        }
    }

    /// <summary>A demand that time does not reach keeps a floor of zero.</summary>
    private PriceBound Price(SparePrices prices, StopRule stop, Func<PairPricer, int, (double, WorkingRoute)> cheapest)
    {
        var (floors, pairs) = (new double[problem.Requests.Length], new WorkingRoute[problem.Requests.Length]);
        Workload.Share(demands.Length, pricers, (pricer, index) =>
            (floors[demands[index]], pairs[demands[index]]) = stop.Reached ? (0, survey.PairOf(demands[index])) : cheapest(pricer, demands[index]));
        return new PriceBound(prices, floors, pairs);
    }
}
