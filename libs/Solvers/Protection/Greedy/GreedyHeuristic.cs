using Waveplan.Core;

namespace Waveplan.Solvers.Protection;

/// <summary>
/// Sun's greedy heuristic GH, which turns a choice of working routes (x) and an order (σ) into a plan. Both count the survey's
/// lightpaths from 0. A backup is the shortest route that is disjoint from its working route, whatever else is lit, so backups and
/// repairs are worked out once for each candidate.
/// </summary>
internal sealed class GreedyHeuristic
{
    private const double TimeShare = 0.3;

    private static readonly Parameter<int> Routes =
        Parameter.Whole("routes", 8, 1, 1_000, "The most candidate working routes for a demand.");
    private static readonly Parameter<int> ExtraHops =
        Parameter.Whole("extra-hops", 3, 0, Limits.Nodes, "How many hops longer than the first candidate the others may be.");

    private readonly PairSurvey survey;

    /// <summary>For each demand, its PathList, and the pair that each entry leads to after repair.</summary>
    private readonly (int[] Route, WorkingRoute Pair)[][] candidates;

    public GreedyHeuristic(PairSurvey survey, SolverRun run)
    {
        this.survey = survey;
        var problem = survey.Problem;
        var shortest = run.Candidates(problem, run.Parameters.Get(Routes), run.Stop.Within(run.Stop.Remaining * TimeShare));
        var (stop, extraHops) = (run.Stop.Within(run.Stop.Remaining * TimeShare), run.Parameters.Get(ExtraHops));
        candidates = new (int[], WorkingRoute)[problem.Requests.Length][];
        Crew.Share(survey.Demands.Length, run.Threads, () => new RoutePairing(problem), (pairing, index) =>
        {
            var demand = survey.Demands[index];
            var routes = shortest[demand].Where(route => route.Length <= shortest[demand][0].Length + extraHops)
                .TakeWhile(_ => !stop.Reached);
            candidates[demand] = Repair(demand, [.. routes.Select(route => (route, pairing.WithBackup(demand, route)))]);
        });
    }

    public static IReadOnlyList<Parameter> Parameters { get; } = [Routes, ExtraHops];

    /// <summary>The number of lightpaths, M.</summary>
    public int Size => survey.Lightpaths.Length;

    public int CandidateCount(int index) => CandidatesOf(index).Length;

    public int[] Candidate(int index, int choice) => CandidatesOf(index)[choice].Route;

    public int[] RandomChoices(SeededRandom random) => [.. Enumerable.Range(0, Size).Select(index => random.Next(CandidateCount(index)))];

    public int[] RandomOrder(SeededRandom random)
    {
        int[] order = [.. Enumerable.Range(0, Size)];
        random.Shuffle(order.AsSpan());
        return order;
    }

    /// <summary>The score of the plan, f(x, σ); or of its first part, if time runs out.</summary>
    public Score Evaluate(FirstFit fit, int[] choices, int[] order, StopRule stop)
    {
        Score score = default;
        fit.Clear();
        for (var i = 0; i < order.Length && ((i + 1) % FirstFit.StopCheckInterval != 0 || !stop.Reached); i++)
        {
            fit.TryLight(survey.Lightpaths[order[i]], CandidatesOf(order[i])[choices[order[i]]].Pair, ref score);
        }

        return score;
    }

    public Layout Lay(FirstFit fit, int[] choices, int[] order, StopRule stop) =>
        fit.Lay(order.Select(index => (survey.Lightpaths[index], CandidatesOf(index)[choices[index]].Pair)), stop);

    private (int[] Route, WorkingRoute Pair)[] CandidatesOf(int index) => candidates[survey.Problem.DemandOf[survey.Lightpaths[index]]];

    /// <summary>
    /// A candidate with no backup gives way to the one with the shortest backup, or to the survey's pair if none has any.
    /// </summary>
    private (int[], WorkingRoute)[] Repair(int demand, (int[] Route, WorkingRoute? Pair)[] listed)
    {
        var repaired = listed.Select(entry => entry.Pair).OfType<WorkingRoute>()
            .MinBy(pair => RouteSearch.Weigh(pair.Backup, survey.Problem.ArcCosts)) ?? survey.PairOf(demand);
        return listed.Length == 0 ? [(repaired.Arcs, repaired)] : [.. listed.Select(entry => (entry.Route, entry.Pair ?? repaired))];
    }
}
