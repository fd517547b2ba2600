using Google.OrTools.LinearSolver;
using Waveplan.Core;
using Waveplan.Solvers.Mapping;

namespace Waveplan.Exact.Mapping;

/// <summary>
/// The linear relaxation over all routes, by generating routes and limits in turn. A lightpath may stay unrouted at a fine, which rises
/// until none does or the bound passes the cost of the dearest conceivable mapping, which proves that there is none.
/// </summary>
internal sealed class Relaxation : IDisposable
{
    private const double FineGrowth = 30;
    private const double Tolerance = 1e-6;
    private const int MostNamed = 8;

    private readonly IpNetwork network;
    private readonly Incumbent incumbent;
    private readonly RouteModel model;
    private readonly RoutePricer pricer;
    private readonly PartitionFinder finder;
    private readonly Variable[] unrouted;
    private double fine;

    public Relaxation(ShortestRoutes shortest, Incumbent incumbent)
    {
        (network, this.incumbent) = (shortest.Network, incumbent);
        model = new RouteModel(network, whole: false);
        pricer = new RoutePricer(network);
        finder = new PartitionFinder(network);
        unrouted = [.. network.Lightpaths.Select(_ => model.Solver.MakeNumVar(0, double.PositiveInfinity, ""))];
        Dearest = network.Capacity
            .Select((capacity, link) => Math.Min(capacity, network.LightpathCount) * network.Problem.ArcCosts[Arc.Forward(link)]).Sum();
        var best = incumbent.Best.Routes;
        foreach (var lightpath in network.Lightpaths)
        {
            model.Choices[lightpath].SetCoefficient(unrouted[lightpath], 1);
            model.Add(lightpath, shortest.Routes[lightpath]);
            model.Add(lightpath, best[lightpath]);
        }

        Fine((2 * shortest.Routes.Max(route => network.CostOf(route))) + (10 * network.TypicalCost));
    }

    /// <summary>No mapping costs more than this, which is every link filled.</summary>
    public double Dearest { get; }

    /// <summary>The prices with the highest bound so far.</summary>
    public LimitPrices? Prices { get; private set; }

    /// <summary>Each lightpath's main route in the last solution.</summary>
    public int[][]? Rounded { get; private set; }

    /// <summary>Every partition that was violated at some time.</summary>
    public Dictionary<string, Partition> Partitions { get; } = [];

    /// <summary>Solves it, raising the incumbent's bound as it goes.</summary>
    public void Solve(StopRule stop)
    {
        while (model.Solver.SolveUntil(stop) == Solver.ResultStatus.OPTIMAL)
        {
            // Changing the model discards its solution, so all of it is read first.
            var solution = model.Solution();
            var prices = new LimitPrices(network, model.Rows.Select(entry => (entry.Limit, -entry.Row.DualValue())));
            var worth = Array.ConvertAll(model.Choices, choice => choice.DualValue());
            var isShort = unrouted.Any(variable => variable.SolutionValue() > Tolerance);
            Rounded = model.Rounded(solution);

            if (AddRoutes(prices, worth, stop) is not { } grew || Conclude(prices))
            {
                break;
            }

            if (!grew && !AddLimits(solution, stop) && !(isShort && Fine(fine * FineGrowth)))
            {
                break;
            }
        }
    }

    public void Dispose() => model.Dispose();

    /// <summary>Sets the fine, and says whether it is still worth trying.</summary>
    private bool Fine(double amount)
    {
        fine = amount;
        Array.ForEach(unrouted, variable => model.Solver.Objective().SetCoefficient(variable, fine));
        return fine < 1e5 * (Dearest + network.TypicalCost);
    }

    /// <summary>
    /// Adds each lightpath's cheapest route if that would lower the cost. Returns whether any did, or null if time ran out.
    /// </summary>
    private bool? AddRoutes(LimitPrices prices, double[] worth, StopRule stop)
    {
        var (grew, charges) = (false, new double[network.Failures.Count]);
        foreach (var lightpath in network.Lightpaths)
        {
            if (stop.Reached)
            {
                return null;
            }

            (var route, var price, prices.Floors[lightpath]) = pricer.Cheapest(lightpath, prices.For(lightpath, charges));
            grew |= route is not null && price < worth[lightpath] - (Tolerance * network.TypicalCost) && model.Add(lightpath, route);
        }

        return grew;
    }

    /// <summary>Publishes the prices' bound, and says whether it proves that no mapping exists.</summary>
    private bool Conclude(LimitPrices prices)
    {
        if (prices.Bound > Dearest + network.TypicalCost)
        {
            incumbent.RuleOut([Bottleneck(prices)]);
            return true;
        }

        Prices = Prices is null || prices.Bound >= Prices.Bound ? prices : Prices;
        incumbent.Raise(prices.Bound);
        return false;
    }

    private bool AddLimits(List<(RouteColumn Column, double Value)> solution, StopRule stop)
    {
        var grew = false;
        var cuts = solution.SelectMany(entry => entry.Column.Failures, (entry, failure) => (failure, entry.Column.Lightpath, entry.Value));
        foreach (var cut in cuts.GroupBy(entry => entry.failure).TakeWhile(_ => !stop.Reached))
        {
            var shares = cut.AggregateBy(entry => entry.Lightpath, 0.0, (sum, entry) => sum + entry.Value)
                .Select(entry => (entry.Key, entry.Value)).ToList();
            var isLink = cut.Key < network.Fibres.LinkCount;
            grew |= isLink && shares.Sum(share => share.Value) > network.Capacity[cut.Key] + Tolerance && model.AddCapacity(cut.Key);
            foreach (var partition in finder.Violated(cut.Key, shares))
            {
                grew |= model.Add(cut.Key, partition);
                Partitions.TryAdd(partition.Key, partition);
            }
        }

        return grew;
    }

    /// <summary>Names what the proof rests on: the failures whose prices have grown with the fine.</summary>
    private string Bottleneck(LimitPrices prices)
    {
        var highest = prices.Limits.Select(entry => entry.Price).DefaultIfEmpty().Max();
        var tight = prices.Limits.Where(entry => entry.Price > highest / 20).Select(entry => entry.Limit).ToList();
        var failures = tight.Select(limit => limit.Failure).Distinct().Order().ToList();
        var names = string.Join(", ", failures.Take(MostNamed).Select(network.Failures.Describe))
            + (failures.Count > MostNamed ? ", ..." : "");
        return tight.TrueForAll(model.IsCapacity)
            ? $"more IP links must cross one cut than it has wavelengths ({names})."
            : $"too few fibres cross one cut. The IP links that cross it must pass {names}, and however they are spread, "
                + "the loss of one of those splits the IP network. Add a fibre that passes none of them, or more IP links on each side.";
    }
}
