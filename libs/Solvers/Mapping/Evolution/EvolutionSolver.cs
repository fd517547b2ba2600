using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Solvers.Mapping;

/// <summary>
/// The steady-state evolutionary algorithm of Ergin, Kaldırım, Yayımlı and Uyar, "Ensuring resilience in optical WDM networks with
/// nature-inspired heuristics". An individual holds the index of one candidate route for each lightpath.
/// </summary>
internal sealed class EvolutionSolver : ISolver
{
    /// <summary>When this many children in a row are duplicates, the population has nothing new to offer.</summary>
    private const int MostDuplicates = 10_000;

    private static readonly Parameter<int> Population = Parameter.Whole("population", 50, 2, 10_000, "Individuals.");
    private static readonly Parameter<int> Evaluations =
        Parameter.Whole("evaluations", 5_000, 1, int.MaxValue, "Fitness evaluations before it stops.");
    private static readonly Parameter<double> Crossover = Parameter.Number("crossover", 1, 0, 1, "The chance of uniform crossover.");
    private static readonly Parameter<double> MutationRate =
        Parameter.Number("mutation-rate", 1, 0, 1_000, "Genes mutated in a child, on average.");
    private static readonly Parameter<double> Factor =
        Parameter.Number("penalty-factor", 200, 0, 1e9, "The price of one violation, in links of mean cost.");

    private static readonly Parameter<Mutation> MutationKind = Parameter.Choice(
        "mutation", "The route that a mutation picks.",
        ("gene", Mutation.Gene), ("least-similar", Mutation.LeastSimilar), ("most-similar", Mutation.MostSimilar));

    private static readonly Parameter<Penalty> PenaltyKind = Parameter.Choice(
        "penalty", "Splitting failures, the sum of stranded lightpaths, or their most in one failure.",
        ("f1", Penalty.Failures), ("f2", Penalty.StrandedSum), ("f3", Penalty.StrandedMost));

    public string Name => "ea";

    public PlanningTask.KindOneofCase Task => PlanningTask.KindOneofCase.Map;

    public string Summary => "The evolutionary algorithm of Ergin et al., over candidate routes.";

    public IReadOnlyList<Parameter> Parameters { get; } =
        [CandidateTable.Routes, Population, Evaluations, Crossover, MutationKind, MutationRate, PenaltyKind, Factor];

    public Plan Solve(Problem problem, SolverRun run) => new Search(new IpNetwork(problem), run).Run();

    private sealed class Search(IpNetwork network, SolverRun run)
    {
        private readonly BestRouting best = new(network, run);
        private readonly int[][][] candidates = CandidateTable.Of(network.Problem, run);
        private readonly SeededRandom random = new(run.Seed);
        private readonly Mutator mutator = new(run.Parameters.Get(MutationKind), new SeededRandom(run.Seed, stream: 1));
        private readonly Fitness fitness = new(network, run.Parameters.Get(PenaltyKind), run.Parameters.Get(Factor) * network.TypicalCost);
        private readonly double crossover = run.Parameters.Get(Crossover);
        private readonly double mutationChance = run.Parameters.Get(MutationRate) / network.LightpathCount;
        private readonly IpRouting routing = new(network);
        private readonly List<(int[] Genes, double Fitness)> population = [];

        public Plan Run()
        {
            var (size, most) = (run.Parameters.Get(Population), run.Parameters.Get(Evaluations));
            var (child, evaluations) = (new int[network.LightpathCount], 0);
            for (var duplicates = 0; evaluations < most && duplicates < MostDuplicates && !best.IsOptimal && !run.Stop.Reached;)
            {
                if (population.Count < size)
                {
                    Randomise(child);
                }
                else
                {
                    Breed(Tournament(), Tournament(), child);
                }

                duplicates = IsDuplicate(child) ? duplicates + 1 : 0;
                if (duplicates == 0)
                {
                    evaluations++;
                    Admit(child, Evaluate(child), size);
                }
            }

            return best.ToPlan("evaluations", evaluations);
        }

        private void Randomise(int[] genes)
        {
            for (var gene = 0; gene < genes.Length; gene++)
            {
                genes[gene] = random.Next(candidates[gene].Length);
            }
        }

        private int[] Tournament()
        {
            var (a, b) = (population[random.Next(population.Count)], population[random.Next(population.Count)]);
            return a.Fitness <= b.Fitness ? a.Genes : b.Genes;
        }

        private void Breed(int[] mother, int[] father, int[] child)
        {
            var crosses = random.NextDouble() < crossover;
            for (var gene = 0; gene < child.Length; gene++)
            {
                child[gene] = crosses && random.Next(2) == 0 ? father[gene] : mother[gene];
                if (random.NextDouble() < mutationChance)
                {
                    child[gene] = mutator.Mutate(candidates[gene], child[gene]);
                }
            }
        }

        private bool IsDuplicate(int[] genes)
        {
            foreach (var individual in population)
            {
                if (individual.Genes.AsSpan().SequenceEqual(genes))
                {
                    return true;
                }
            }

            return false;
        }

        private double Evaluate(int[] genes)
        {
            for (var lightpath = 0; lightpath < genes.Length; lightpath++)
            {
                if (candidates[lightpath][genes[lightpath]] is var route && !routing[lightpath].SequenceEqual(route))
                {
                    routing.Set(lightpath, route);
                }
            }

            var (value, violations) = fitness.Of(routing);
            best.Offer(routing, violations);
            return value;
        }

        /// <summary>Fills the first population; after that, the child replaces the worst individual if it is fitter.</summary>
        private void Admit(int[] child, double value, int size)
        {
            if (population.Count < size)
            {
                population.Add(([.. child], value));
                return;
            }

            var worst = 0;
            for (var index = 1; index < size; index++)
            {
                worst = population[index].Fitness > population[worst].Fitness ? index : worst;
            }

            if (value < population[worst].Fitness)
            {
                child.CopyTo(population[worst].Genes, 0);
                population[worst] = (population[worst].Genes, value);
            }
        }
    }
}
