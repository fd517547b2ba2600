using Waveplan.Core;

namespace Waveplan.Solvers.Mapping;

/// <summary>
/// Ants that route the lightpaths one by one, each over a candidate that keeps the mapping survivable and within capacity.
/// </summary>
internal sealed class Colony
{
    private readonly IpNetwork network;
    private readonly int[][][] candidates;
    private readonly ColonySettings settings;
    private readonly SeededRandom random;
    private readonly Pheromones pheromones;
    private readonly PheromoneRule rule;
    private readonly IpRouting routing;

    /// <summary>For each lightpath and candidate, its shortness to the power β.</summary>
    private readonly double[][] appeal;
    private readonly double[] odds;
    private Tour? best;

    public Colony(IpNetwork network, int[][][] candidates, ColonySettings settings, SeededRandom random)
    {
        (this.network, this.candidates, this.settings, this.random) = (network, candidates, settings, random);
        var widest = candidates.Select(routes => routes.Length).DefaultIfEmpty().Max();
        pheromones = new Pheromones(candidates.Length, widest);
        var shortestCost = Positive(candidates.Sum(routes => network.CostOf(routes[0])));
        rule = new PheromoneRule(pheromones, settings, candidates.Length, shortestCost, random);
        routing = new IpRouting(network);
        odds = new double[Math.Max(widest, candidates.Length)];
        appeal = [.. candidates.Select(routes => Array.ConvertAll(routes, route =>
            Math.Pow(Positive(network.CostOf(routes[0])) / Positive(network.CostOf(route)), settings.Beta)))];
    }

    /// <summary>Sends the ants out, offers each finished mapping, and updates the trails.</summary>
    public void Iterate(int ants, BestRouting record, StopRule stop)
    {
        List<Tour> tours = [];
        for (var ant = 0; ant < ants && !stop.Reached; ant++)
        {
            if (Walk(stop) is { } tour)
            {
                tours.Add(tour);
                record.Offer(routing, routing.CountSplits());
            }
        }

        if (tours.Count > 0)
        {
            tours = [.. tours.OrderBy(tour => tour.Cost)];
            best = best is null || tours[0].Cost < best.Cost ? tours[0] : best;
            rule.Update(tours, best);
        }
    }

    /// <summary>One ant's tour, or null if it is stopped or meets a lightpath that none of its candidates can carry.</summary>
    private Tour? Walk(StopRule stop)
    {
        int[] order = [.. network.Lightpaths], choice = new int[order.Length];
        Array.ForEach(order, routing.Remove);
        for (var step = 0; step < order.Length; step++)
        {
            var next = step == 0 ? random.Next(order.Length) : step + ChooseNext(order[step - 1], order.AsSpan(step));
            (order[step], order[next]) = (order[next], order[step]);
            var lightpath = order[step];
            if (stop.Reached || (choice[lightpath] = ChooseRoute(lightpath)) < 0)
            {
                return null;
            }

            routing.Set(lightpath, candidates[lightpath][choice[lightpath]]);
            rule.Step(ref pheromones.Route(lightpath, choice[lightpath]));
        }

        return new Tour(order, choice, Positive(routing.Cost));
    }

    private int ChooseNext(int last, ReadOnlySpan<int> left)
    {
        for (var index = 0; index < left.Length; index++)
        {
            odds[index] = pheromones.Succession(last, left[index]);
        }

        var chosen = Draw(odds.AsSpan(0, left.Length));
        rule.Step(ref pheromones.Succession(last, left[chosen]));
        return chosen;
    }

    private int ChooseRoute(int lightpath)
    {
        var routes = candidates[lightpath];
        for (var candidate = 0; candidate < routes.Length; candidate++)
        {
            var scent = Math.Pow(pheromones.Route(lightpath, candidate), settings.Alpha);
            odds[candidate] = Math.Max(1e-300, scent * appeal[lightpath][candidate]);
        }

        for (var tried = 0; tried < routes.Length; tried++)
        {
            var candidate = Draw(odds.AsSpan(0, routes.Length));
            if (routing.Admits(lightpath, routes[candidate]))
            {
                return candidate;
            }

            odds[candidate] = 0;
        }

        return -1;
    }

    private int Draw(ReadOnlySpan<double> weights)
    {
        if (settings.Variant != Variant.ColonySystem || random.NextDouble() >= settings.Greed)
        {
            return random.Roulette(weights);
        }

        var top = 0;
        for (var index = 1; index < weights.Length; index++)
        {
            top = weights[index] > weights[top] ? index : top;
        }

        return top;
    }

    /// <summary>Costs are divisors, and a route of zero kilometres costs nothing.</summary>
    private double Positive(double cost) => Math.Max(cost, 1e-3 * network.TypicalCost);
}
