using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Solvers.Mapping;

/// <summary>
/// The ant colonies of Ergin, Kaldırım, Yayımlı and Uyar, "Ensuring resilience in optical WDM networks with nature-inspired heuristics".
/// </summary>
internal sealed class AntColonySolver : ISolver
{
    /// <summary>One pheromone matrix has a row and a column for each lightpath.</summary>
    private const int MostLightpaths = 5_000;

    private static readonly Parameter<Variant> Kind = Parameter.Choice(
        "variant", "How pheromone is laid.",
        ("elitist", Variant.Elitist), ("as", Variant.AntSystem), ("acs", Variant.ColonySystem),
        ("rank", Variant.RankBased), ("max-min", Variant.MaxMin), ("best-worst", Variant.BestWorst));

    private static readonly Parameter<int> Ants = Parameter.Whole("ants", 10, 1, 10_000, "Ants in each iteration.");
    private static readonly Parameter<int> Iterations =
        Parameter.Whole("iterations", 0, 0, int.MaxValue, "Iterations before it stops; 0 runs to the time limit.");
    private static readonly Parameter<double> Rho =
        Parameter.Number("rho", 0.1, 0.001, 1, "The share of pheromone that evaporates in an iteration.");
    private static readonly Parameter<double> Alpha = Parameter.Number("alpha", 3, 0, 10, "The weight of pheromone.");
    private static readonly Parameter<double> Beta = Parameter.Number("beta", 4, 0, 20, "The weight of a route's shortness.");
    private static readonly Parameter<double> Elite = Parameter.Number("elite", 3, 0, 1_000, "For elitist: the weight of the best tour.");
    private static readonly Parameter<int> Ranks = Parameter.Whole("ranks", 6, 1, 10_000, "For rank: how many tours deposit.");
    private static readonly Parameter<double> Greed =
        Parameter.Number("q0", 0.9, 0, 1, "For acs: the chance of taking the best choice outright.");

    public string Name => "aco";

    public PlanningTask.KindOneofCase Task => PlanningTask.KindOneofCase.Map;

    public string Summary => "The ant colonies of Ergin et al., over candidate routes.";

    public IReadOnlyList<Parameter> Parameters { get; } =
        [Kind, CandidateTable.Routes, Ants, Iterations, Rho, Alpha, Beta, Elite, Ranks, Greed];

    public IEnumerable<InputError> Refusals(Problem problem, ParameterValues parameters)
    {
        (Parameter Parameter, Variant Owner, string Name)[] owned =
            [(Elite, Variant.Elitist, "elitist"), (Ranks, Variant.RankBased, "rank"), (Greed, Variant.ColonySystem, "acs")];
        foreach (var (parameter, _, name) in owned.Where(entry => parameters.IsSet(entry.Parameter) && parameters.Get(Kind) != entry.Owner))
        {
            yield return new InputError($"parameters.{parameter.Name}", $"only variant={name} uses it.");
        }

        if (problem.LightpathCount > MostLightpaths)
        {
            yield return new InputError(
                "solver", $"aco takes at most {MostLightpaths:N0} IP links, not {problem.LightpathCount:N0}. Use auto.");
        }
    }

    public Plan Solve(Problem problem, SolverRun run)
    {
        var (network, given) = (new IpNetwork(problem), run.Parameters);
        var settings = new ColonySettings(
            given.Get(Kind), given.Get(Rho), given.Get(Alpha), given.Get(Beta), given.Get(Elite), given.Get(Ranks), given.Get(Greed));
        var best = new BestRouting(network, run);
        var colony = new Colony(network, CandidateTable.Of(problem, run), settings, new SeededRandom(run.Seed));
        var (ants, most, iterations) = (given.Get(Ants), given.Get(Iterations), 0L);
        for (; (most == 0 || iterations < most) && !best.IsOptimal && !run.Stop.Reached; iterations++)
        {
            colony.Iterate(ants, best, run.Stop);
        }

        return best.ToPlan("iterations", iterations);
    }
}
