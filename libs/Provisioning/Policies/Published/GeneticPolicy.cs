using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>
/// The genetic algorithm of Le, "GA-based dynamic survivable routing in WDM optical networks with shared backup paths", section 2.2.
/// With the older fitness it is Bisbal's FT-GRWA.
/// </summary>
internal sealed class GeneticPolicy(LiveNetwork network, CycleCost cost, ParameterValues parameters, int seed) : IPolicy
{
    /// <summary>Random cycles to try for each place in the first population, since a try may fail or repeat another.</summary>
    private const int TriesPerPlace = 4;

    private static readonly Parameter<int> Population = Parameter.Whole("population", 8, 1, 1000, "Cycles in each generation.");
    private static readonly Parameter<int> Generations =
        Parameter.Whole("generations", 8, 0, 1000, "The most generations for one request.");
    private static readonly Parameter<double> Alpha =
        Parameter.Number("alpha", 0.05, 0, 1, "The weight of the backup's cost; unless set, 1/N on over 20 nodes.");

    private readonly int size = parameters.Get(Population);
    private readonly int generations = parameters.Get(Generations);
    private readonly RequestCache<int> shortestHops = new(network, () =>
    {
        var (search, hops) = (new RouteSearch(network.Graph), network.Outages.Weights(_ => 1));
        return request => search.Cheapest(request, hops)?.Length ?? 0;
    });

    public static PolicyKind NewFitness { get; } = new(
        "ga", "A genetic algorithm over cycles, with the cost CP + α·CB (Le).", [Population, Generations, Alpha], ServesUnprotected: false,
        (network, parameters, seed) => new GeneticPolicy(network, CycleCost.New(network, AlphaFor(network, parameters)), parameters, seed));

    public static PolicyKind OlderFitness { get; } = new(
        "ft-grwa", "The same algorithm with the older cost CP + CB + h/N (Bisbal et al.).",
        [Population, Generations], ServesUnprotected: false,
        (network, parameters, seed) => new GeneticPolicy(network, CycleCost.Older(network), parameters, seed));

    public Placement Decide(RouteRequest request, Scheme scheme)
    {
        // Randomness follows from the state, so a dry run and the request after it agree.
        var breeder = new CycleBreeder(network, request, new SeededRandom(seed, (int)network.SetUps));
        List<Individual> population = [];
        for (var tries = 0; population.Count < size && tries < TriesPerPlace * size; tries++)
        {
            Admit(breeder.Random());
        }

        var satisfactory = shortestHops[request];
        for (var generation = 0; generation < generations && !population.Exists(Satisfies); generation++, satisfactory++)
        {
            Breed(population.Count);
            population = [.. population.OrderBy(individual => individual.Pair.Cost).Take(size)];
        }

        return population.Count == 0 ? Placement.NoCandidate
            : population.Select(individual => individual.Pair).MinBy(pair => pair.Cost).ToPlacement();

        bool Satisfies(Individual individual) => individual.Pair.Working?.Hops <= satisfactory;

        void Breed(int parents)
        {
            for (var mother = 0; mother < parents; mother++)
            {
                for (var father = mother + 1; father < parents; father++)
                {
                    var (first, second) = breeder.Cross(population[mother].Cycle, population[father].Cycle);
                    Admit(first);
                    Admit(second);
                }

                Admit(breeder.Mutate(population[mother].Cycle));
            }
        }

        void Admit(Cycle? offspring)
        {
            if (offspring is { } cycle && !Holds(population, cycle))
            {
                population.Add(new Individual(cycle, cost.Of(cycle.Outward, cycle.Homeward, request, scheme)));
            }
        }
    }

    /// <summary>Equation 6 wants α below 1/L, and no route has as many hops as the network has nodes.</summary>
    private static double AlphaFor(LiveNetwork network, ParameterValues parameters) =>
        parameters.IsSet(Alpha) ? parameters.Get(Alpha) : Math.Min(Alpha.DefaultValue, 1.0 / network.Graph.NodeCount);

    private static bool Holds(List<Individual> population, Cycle cycle)
    {
        foreach (var individual in population)
        {
            if (individual.Cycle.Arcs.AsSpan().SequenceEqual(cycle.Arcs))
            {
                return true;
            }
        }

        return false;
    }

    private sealed record Individual(Cycle Cycle, PricedPair Pair);
}
