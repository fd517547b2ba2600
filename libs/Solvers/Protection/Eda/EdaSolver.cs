using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Solvers.Protection;

/// <summary>
/// EDA/GH, from Sun, "Two-stage EDA-based approach for all optical WDM mesh network survivability under SRLG constraints". The first
/// stage tunes the greedy heuristic's choice of working routes under one random order, and the second tunes the order.
/// </summary>
internal sealed class EdaSolver : ISolver
{
    private const double FirstStageShare = 0.75;

    private static readonly Parameter<int> Population =
        Parameter.Whole("population", 100, 2, 10_000, "Solutions kept, and sampled in each generation (N).");
    private static readonly Parameter<double> Alpha1 =
        Parameter.Number("alpha1", 0.2, 0, 1, "The share of routes that an offspring copies from the best.");
    private static readonly Parameter<double> Beta1 =
        Parameter.Number("beta1", 0.2, 0, 1, "The share of the route model that a generation keeps.");
    private static readonly Parameter<double> Alpha2 =
        Parameter.Number("alpha2", 0.3, 0, 1, "The share of the order that an offspring copies from the best.");
    private static readonly Parameter<double> Beta2 =
        Parameter.Number("beta2", 0.2, 0, 1, "The share of the order model that a generation keeps.");
    private static readonly Parameter<int> Patience =
        Parameter.Whole("patience", 30, 1, 1_000_000, "Generations without gain that end a stage.");
    private static readonly Parameter<int> Generations =
        Parameter.Whole("generations", 1_000_000, 0, 1_000_000, "The most generations in a stage.");
    private static readonly Parameter<int> Stages = Parameter.Whole("stages", 2, 1, 2, "1 tunes only the routes; 2 then tunes the order.");

    public string Name => "eda";

    public PlanningTask.KindOneofCase Task => PlanningTask.KindOneofCase.Protect;

    public string Summary => "Sun's two-stage estimation of distribution algorithm with guided mutation.";

    public IReadOnlyList<Parameter> Parameters { get; } =
        [Population, Alpha1, Beta1, Alpha2, Beta2, Patience, Generations, Stages, .. GreedyHeuristic.Parameters];

    public IEnumerable<InputError> Refusals(Problem problem, ParameterValues parameters) =>
        new[] { Alpha2, Beta2 }.Where(parameter => parameters.Get(Stages) == 1 && parameters.IsSet(parameter))
            .Select(parameter =>
                new InputError($"parameters.{parameter.Name}", "it belongs to the second stage, which stages=1 leaves out."));

    public Plan Solve(Problem problem, SolverRun run)
    {
        var trials = new GreedyTrials(problem, run);
        var (heuristic, settings) = (trials.Heuristic, run.Parameters);
        var order = heuristic.RandomOrder(new SeededRandom(run.Seed));
        var firstStop = settings.Get(Stages) == 1 ? run.Stop : run.Stop.Within(run.Stop.Remaining * FirstStageShare);

        var routing = new Stage(trial => trial.Choices, settings.Get(Beta1),
            random => (DissimilarChoices(problem, heuristic, random), order),
            (model, best, random) => (model.SampleChoices(best, settings.Get(Alpha1), heuristic.CandidateCount, random), order));
        if (Evolve(trials, routing, settings, firstStop) is { Choices: var choices } && settings.Get(Stages) == 2)
        {
            var ordering = new Stage(trial => trial.Order, settings.Get(Beta2),
                random => (choices, heuristic.RandomOrder(random)),
                (model, best, random) => (choices, model.SampleOrder(best, settings.Get(Alpha2), random)));
            Evolve(trials, ordering, settings, run.Stop);
        }

        return trials.ToPlan();
    }

    /// <summary>Section 5.2: in a random order, each lightpath takes the candidate with the fewest fibres that earlier ones use.</summary>
    internal static int[] DissimilarChoices(Problem problem, GreedyHeuristic heuristic, SeededRandom random)
    {
        var (choices, taken) = (new int[heuristic.Size], new bool[problem.Graph.ArcCount]);
        foreach (var (turn, index) in heuristic.RandomOrder(random).Index())
        {
            choices[index] = turn == 0 ? random.Next(heuristic.CandidateCount(index))
                : Enumerable.Range(0, heuristic.CandidateCount(index))
                    .MinBy(choice => heuristic.Candidate(index, choice).Count(arc => taken[arc]));
            foreach (var arc in heuristic.Candidate(index, choices[index]))
            {
                taken[arc] = true;
                taken[Arc.Reverse(arc)] |= !problem.OneWay;
            }
        }

        return choices;
    }

    /// <summary>Section 5.5. Returns the best solution, or null if there was no time for any.</summary>
    private static Trial? Evolve(GreedyTrials trials, Stage stage, ParameterValues settings, StopRule stop)
    {
        var size = settings.Get(Population);
        var model = new ProbabilityModel(trials.Heuristic.Size);
        var population = Survivors(trials.Try(size, stage.First, stop));
        var (generations, patience) = (settings.Get(Generations), settings.Get(Patience));
        for (int generation = 0, idle = 0; generation < generations && idle < patience && !stop.Reached; generation++)
        {
            var best = population[0];
            model.Learn([.. population.Take(size / 2).Select(stage.Genes)], stage.Memory);
            population = Survivors([.. population, .. trials.Try(size, random => stage.Offspring(model, stage.Genes(best), random), stop)]);
            idle = population[0].Score.IsBetterThan(best.Score) ? 0 : idle + 1;
        }

        return population.FirstOrDefault();

        List<Trial> Survivors(List<Trial> all) =>
            [.. all.OrderBy(trial => trial.Score).DistinctBy(stage.Genes, SameNumbers.Comparer).Take(size)];
    }

    private sealed record Stage(
        Func<Trial, int[]> Genes,
        double Memory,
        Func<SeededRandom, (int[], int[])> First,
        Func<ProbabilityModel, int[], SeededRandom, (int[], int[])> Offspring);
}
