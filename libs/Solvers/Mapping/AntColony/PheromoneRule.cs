using Waveplan.Core;

namespace Waveplan.Solvers.Mapping;

/// <summary>The six members of the Ant System family, which differ in how they lay pheromone.</summary>
internal enum Variant
{
    Elitist,
    AntSystem,
    ColonySystem,
    RankBased,
    MaxMin,
    BestWorst,
}

/// <summary>A colony's settings.</summary>
/// <param name="Variant">How pheromone is laid.</param>
/// <param name="Evaporation">ρ, the share of pheromone that is lost in an iteration.</param>
/// <param name="Alpha">α, the weight of pheromone.</param>
/// <param name="Beta">β, the weight of a route's shortness.</param>
/// <param name="Elite">e, the weight of the best tour in the elitist variant.</param>
/// <param name="Ranks">w, how many tours deposit in the rank-based variant.</param>
/// <param name="Greed">q0, the chance that an ant of the colony system takes the best choice outright.</param>
internal sealed record ColonySettings(
    Variant Variant, double Evaporation, double Alpha, double Beta, double Elite, int Ranks, double Greed);

/// <summary>Lays and evaporates pheromone. The constants are not in the paper.</summary>
internal sealed class PheromoneRule
{
    private const double LocalEvaporation = 0.1;
    private const int StagnantIterations = 250;
    private const double LeastDiversity = 0.05;
    private const double MutationChance = 0.3;

    private readonly Pheromones pheromones;
    private readonly ColonySettings settings;
    private readonly SeededRandom random;
    private readonly double first;
    private Tour? restartBest;
    private int stagnant;

    /// <param name="pheromones">The trails, which it sets to their first level.</param>
    /// <param name="settings">The variant and its constants.</param>
    /// <param name="lightpaths">How many a tour visits.</param>
    /// <param name="referenceCost">The cost of the shortest routes, which scales the first level.</param>
    /// <param name="random">For the variants that draw.</param>
    public PheromoneRule(Pheromones pheromones, ColonySettings settings, int lightpaths, double referenceCost, SeededRandom random)
    {
        (this.pheromones, this.settings, this.random) = (pheromones, settings, random);
        first = 1 / (referenceCost * (settings.Variant is Variant.ColonySystem or Variant.BestWorst ? lightpaths : settings.Evaporation));
        Restart();
    }

    /// <summary>The colony system's local update: a trail that an ant has just taken moves back toward its first level.</summary>
    public void Step(ref double trail)
    {
        if (settings.Variant == Variant.ColonySystem)
        {
            trail += LocalEvaporation * (first - trail);
        }
    }

    /// <param name="tours">Those of the ants that finished this iteration, cheapest first; at least one.</param>
    /// <param name="best">The best so far.</param>
    public void Update(List<Tour> tours, Tour best)
    {
        stagnant++;
        if (restartBest is null || tours[0].Cost < restartBest.Cost)
        {
            restartBest = tours[0];
            stagnant = 0;
        }

        if (settings.Variant == Variant.ColonySystem)
        {
            foreach (var trail in pheromones.Walked(best))
            {
                pheromones.All[trail] += settings.Evaporation * ((1 / best.Cost) - pheromones.All[trail]);
            }

            return;
        }

        pheromones.Evaporate(settings.Evaporation);
        foreach (var (tour, weight) in Depositors(tours, best, restartBest))
        {
            pheromones.Deposit(tour, weight);
        }

        if (settings.Variant == Variant.MaxMin)
        {
            KeepWithinLimits(best);
        }
        else if (settings.Variant == Variant.BestWorst)
        {
            PunishWorst(tours[^1], best);
        }
    }

    private IEnumerable<(Tour Tour, double Weight)> Depositors(List<Tour> tours, Tour best, Tour sinceRestart) => settings.Variant switch
    {
        Variant.AntSystem => tours.Select(tour => (tour, 1.0)),
        Variant.Elitist => tours.Select(tour => (tour, 1.0)).Append((best, settings.Elite)),
        Variant.RankBased => tours.Prepend(best).Take(settings.Ranks).Select((tour, rank) => (tour, (double)(settings.Ranks - rank))),
        Variant.MaxMin => [(new[] { tours[0], best, sinceRestart }[random.Next(3)], 1)],
        _ => [(best, 1)],
    };

    private void KeepWithinLimits(Tour best)
    {
        var most = 1 / (settings.Evaporation * best.Cost);
        foreach (ref var trail in pheromones.All)
        {
            trail = Math.Clamp(trail, most / (2 * best.Order.Length), most);
        }

        if (stagnant > StagnantIterations)
        {
            Restart();
        }
    }

    private void PunishWorst(Tour worst, Tour best)
    {
        foreach (var trail in pheromones.Walked(worst).Except(pheromones.Walked(best)))
        {
            pheromones.All[trail] *= 1 - settings.Evaporation;
        }

        if (best.Choice.Zip(worst.Choice).Count(pair => pair.First != pair.Second) < LeastDiversity * best.Choice.Length)
        {
            Restart();
            return;
        }

        // Mutation grows stronger the longer the search has stood still.
        var level = pheromones.Walked(best).Average(trail => pheromones.All[trail]);
        pheromones.Mutate(random, MutationChance, level * Math.Min(1, (double)stagnant / StagnantIterations), first);
    }

    private void Restart()
    {
        pheromones.All.Fill(first);
        (restartBest, stagnant) = (null, 0);
    }
}
