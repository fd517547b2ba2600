using Google.OrTools.LinearSolver;
using Waveplan.Core;
using Waveplan.Solvers.Mapping;

namespace Waveplan.Exact.Mapping;

/// <summary>
/// Closes the gap that the relaxation leaves. A mapping that costs at most the Lagrangian bound plus some slack uses only routes priced
/// within that slack of their floor, and those are few. An integer program over them either finds the best such mapping or shows that
/// there is none, and then the slack grows.
/// </summary>
internal sealed class RouteSelection(
    IpNetwork network, Incumbent incumbent, Relaxation relaxation, LimitPrices prices, MappingSearch search)
{
    private const int MostRoutes = 30_000;

    private readonly RoutePricer pricer = new(network);
    private readonly PartitionFinder finder = new(network);
    private readonly Dictionary<string, Partition> partitions =
        relaxation.Partitions.Values.Concat(Partition.Stars(network))
            .DistinctBy(partition => partition.Key).ToDictionary(partition => partition.Key);

    /// <summary>Whether the model must choose wavelengths too, because the best routes alone could not be lit.</summary>
    private bool choosesWavelengths;

    public void Close(StopRule stop)
    {
        var (step, size) = (network.HasWholeCosts ? Math.Floor(network.TypicalCost / 8) : network.TypicalCost / 8, 0);
        while (!stop.Reached)
        {
            var goal = Math.Min(network.RoundUp(incumbent.Bound) + step, incumbent.Cost - Unit);
            var last = goal >= relaxation.Dearest;
            if (RoutesUpTo(last ? double.PositiveInfinity : goal, stop) is not { } routes || !Select(routes, goal, stop))
            {
                return;
            }

            if (last && double.IsInfinity(incumbent.Cost))
            {
                incumbent.RuleOut(["a search over all routes found that each choice splits the IP network or lacks wavelengths."]);
            }

            incumbent.Raise(goal + Unit);

            // Each program should be a few times the size of the last, so that all the earlier ones together cost little.
            var count = routes.Sum(found => found.Count);
            (step, size) = (count < 2 * size ? (2 * step) + Unit : step, count);
        }
    }

    /// <summary>The least difference between the costs of two mappings, where there is one.</summary>
    private double Unit => network.HasWholeCosts ? 1 : 0;

    /// <summary>For each lightpath, every route that a mapping of at most this cost could use; null if they are too many.</summary>
    private List<int[]>[]? RoutesUpTo(double cost, StopRule stop)
    {
        var (routes, charges) = (new List<int[]>[network.LightpathCount], new double[network.Failures.Count]);
        var (slack, room) = (cost - prices.Bound, MostRoutes);
        foreach (var lightpath in network.Lightpaths)
        {
            var ceiling = prices.Floors[lightpath] + slack;
            if (stop.Reached || pricer.UpTo(lightpath, prices.For(lightpath, charges), ceiling, room) is not { } found)
            {
                return null;
            }

            routes[lightpath] = found;
            room -= found.Count;
        }

        return routes;
    }

    /// <summary>Offers the cheapest mapping over these routes within the goal. Returns whether it is proven that there is none.</summary>
    private bool Select(List<int[]>[] routes, double goal, StopRule stop)
    {
        using var model = Model(routes, goal, stop);
        var wavelengths = choosesWavelengths ? new WavelengthChoice(network, model, stop) : null;
        while (true)
        {
            var status = model.Solver.SolveUntil(stop);
            if (status is not (Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE))
            {
                return status == Solver.ResultStatus.INFEASIBLE;
            }

            var solution = model.Solution();
            var chosen = model.Rounded(solution);
            var cost = chosen.Sum(route => network.CostOf(route));
            var violated = finder.Violated(chosen);
            if (violated.Count == 0 && wavelengths is not null)
            {
                incumbent.Offer(new Candidate(chosen, new Standing(0, 0, cost), wavelengths.Read(solution)));
            }

            incumbent.Raise(status == Solver.ResultStatus.OPTIMAL ? Math.Min(cost, goal) : 0);
            search.Repair(chosen, stop);
            if (stop.Reached || status != Solver.ResultStatus.OPTIMAL)
            {
                return false;
            }

            if (violated.Count == 0)
            {
                if (wavelengths is not null || !WavelengthChoice.Fits(network, routes))
                {
                    return false;
                }

                choosesWavelengths = true;
                wavelengths = new WavelengthChoice(network, model, stop);
            }

            foreach (var partition in violated)
            {
                partitions.TryAdd(partition.Key, partition);
                Constrain(model, partition);
            }
        }
    }

    /// <summary>The model is unfinished if the stop rule is reached, and is then not solved.</summary>
    private RouteModel Model(List<int[]>[] routes, double goal, StopRule stop)
    {
        var model = new RouteModel(network, whole: true);
        var budget = model.Solver.MakeConstraint(double.NegativeInfinity, goal + (1e-6 * network.TypicalCost));
        foreach (var lightpath in network.Lightpaths.TakeWhile(_ => !stop.Reached))
        {
            routes[lightpath].ForEach(route => model.Add(lightpath, route));
            model.Columns[lightpath].ForEach(column => budget.SetCoefficient(column.Variable, network.CostOf(column.Route)));
        }

        foreach (var (link, users) in Exposure(model, network.Lightpaths))
        {
            if (link < network.Fibres.LinkCount && users > network.Capacity[link])
            {
                model.AddCapacity(link);
            }
        }

        foreach (var partition in partitions.Values.TakeWhile(_ => !stop.Reached))
        {
            Constrain(model, partition);
        }

        return model;
    }

    /// <summary>Adds the partition's limit for each failure that the model's routes could make break it.</summary>
    private static void Constrain(RouteModel model, Partition partition)
    {
        foreach (var (failure, exposed) in Exposure(model, partition.Between))
        {
            if (exposed > partition.LimitFor(failure)?.Most)
            {
                model.Add(failure, partition);
            }
        }
    }

    /// <summary>For each failure, how many of the lightpaths have a route that it cuts.</summary>
    private static IEnumerable<KeyValuePair<int, int>> Exposure(RouteModel model, IEnumerable<int> lightpaths) =>
        lightpaths.SelectMany(lightpath => model.Columns[lightpath].SelectMany(column => column.Failures).Distinct())
            .CountBy(failure => failure);
}
