using Waveplan.Core;
using Waveplan.Solvers.Assignment;
using Waveplan.V1;

namespace Waveplan.Exact.Assignment;

/// <summary>One run of <c>auto</c>: place the converters, search until the plan meets its bound, and tidy the plan.</summary>
internal sealed class AutoAssignment
{
    /// <summary>Before the exact model is built, the search gets this many moves to spare it the trouble.</summary>
    private const int QuickMoves = 40_000;
    private const int ContinuousMovesForEachLightpath = 50;
    private const int MostTrialMovesForEachLightpath = 1_000;

    private readonly SolverRun run;
    private readonly long? moveLimit;
    private readonly Traffic traffic;
    private readonly StopRule searching;
    private readonly AssignmentGuides guides;
    private readonly Lazy<RouteCatalogue?> catalogue;

    public AutoAssignment(Problem problem, SolverRun run, long? moveLimit)
    {
        (this.run, this.moveLimit) = (run, moveLimit);
        traffic = new Traffic(problem, run.Stop);
        var tidying = TimeSpan.FromSeconds(Math.Min(0.1 * run.Stop.Remaining.TotalSeconds, 0.5 + (5e-5 * traffic.LightpathCount)));
        searching = run.Stop.Within(run.Stop.Remaining - tidying);
        guides = new AssignmentGuides(traffic, searching);
        catalogue = new(() => RouteCatalogue.Of(traffic));
    }

    public Plan Solve()
    {
        var result = Search(traffic.Problem.Converters).FirstResult(run.Stop);
        Report(result);
        result = SearchWithoutConverters(result);
        result = traffic.Problem.Task.Assign.PlaceConverters > 0 ? PlaceConverters(result, among: null) : result;
        result = SolveIfSmall(result);
        result = Search(result).Improve(result, moveLimit ?? long.MaxValue, searching);
        var ending = searching.Reason;
        var plan = Tidy(result).ToPlan();
        plan.StopReason = plan.Status is Status.Optimal or Status.Infeasible ? StopReason.Proven : ending;
        return plan;
    }

    private GuidedSearch Search(AssignmentResult result) => Search(result.Placed.Converters(traffic.Problem));

    private GuidedSearch Search(bool[] converters) =>
        new(traffic, guides, converters, run.Seed) { Threads = run.Threads, Tightens = true, Report = Report };

    private void Report(AssignmentResult result) => run.Report(result.ToImprovement());

    /// <summary>Converters often gain nothing. Then this meets the bound, and no conversion has to be taken out again.</summary>
    private AssignmentResult SearchWithoutConverters(AssignmentResult result)
    {
        var moves = Math.Min(moveLimit ?? long.MaxValue, (long)ContinuousMovesForEachLightpath * Math.Max(traffic.LightpathCount, 2_000));
        return traffic.Problem.Converters.Contains(true)
            ? Search(new bool[traffic.Graph.NodeCount]).Improve(result, moves, searching.Within(searching.Remaining / 4))
            : result;
    }

    /// <param name="result">The best so far.</param>
    /// <param name="among">The nodes to choose from, or null for all.</param>
    private AssignmentResult PlaceConverters(AssignmentResult result, int[]? among)
    {
        var placing = searching.Within(searching.Remaining * 0.75);
        var moves = moveLimit ?? AffordableMoves(placing);
        Allocation Trial(bool[] converters, StopRule stop) => RunTrial(converters, moves, stop).Allocation;
        var (placed, best) = new ConverterPlacement(traffic, run.Threads, Trial) { Among = among }
            .Choose(Trial(traffic.Problem.Converters, placing), placing);
        result = result.With(best.IsBetterThan(result.Allocation, traffic) ? best : result.Allocation) with { Placed = placed };
        Report(result);
        return result;
    }

    private (Allocation Allocation, long Moves) RunTrial(bool[] converters, long moves, StopRule stop)
    {
        var search = new GuidedSearch(traffic, guides, converters, run.Seed);
        return (search.Improve(search.FirstResult(stop), moves, stop).Allocation, search.Moves);
    }

    /// <summary>
    /// The moves for each trial with which all trials should fit in the time, going by a short one. The first only warms up.
    /// </summary>
    private long AffordableMoves(StopRule placing)
    {
        var (problem, sample) = (traffic.Problem, Math.Max(2_000, 2L * traffic.LightpathCount));
        RunTrial(problem.Converters, sample, placing);
        var started = placing.Elapsed;
        var (_, made) = RunTrial(problem.Converters, sample, placing);
        var secondsForMove = (placing.Elapsed - started).TotalSeconds / Math.Max(made, sample);
        var trialsInTurn = 1 + (ConverterPlacement.Rounds(problem)
            * Math.Ceiling((double)traffic.Graph.NodeCount / Math.Min(run.Threads, Environment.ProcessorCount)));
        var affordable = 0.5 * placing.Remaining.TotalSeconds / trialsInTurn / secondsForMove;
        return (long)Math.Clamp(affordable, sample, Math.Max(QuickMoves, (double)MostTrialMovesForEachLightpath * traffic.LightpathCount));
    }

    /// <summary>Hands an instance that is small enough, and that a short search does not settle, to the exact model.</summary>
    private AssignmentResult SolveIfSmall(AssignmentResult result)
    {
        if (result.IsProven || searching.Reached || catalogue.Value is not { } routes)
        {
            return result;
        }

        result = Search(result).Improve(result, Math.Min(QuickMoves, moveLimit ?? QuickMoves), searching);
        if (result.IsProven)
        {
            return result;
        }

        var (solved, nodes) = new ExactAssignment(routes, run.Seed, moveLimit is not null)
            .Improve(result, searching.Within(searching.Remaining / 2));
        result = nodes is null ? solved : PlaceConverters(solved, nodes);
        Report(result);
        return result;
    }

    private AssignmentResult Tidy(AssignmentResult result)
    {
        var converters = result.Placed.Converters(traffic.Problem);
        var tidier = new Tidier(traffic, converters, run.Seed);
        var tidied = tidier.Tidy(result.Allocation, guides.Latest, run.Stop);
        if (tidied.Conversions > 0 && !run.Stop.Reached && catalogue.Value is { } routes
            && new ExactAssignment(routes, run.Seed, moveLimit is not null)
                .FewerConversions(tidied, converters, run.Stop.Within(run.Stop.Remaining / 2)) is { } fewer)
        {
            tidied = tidier.Tidy(fewer, guides.Latest, run.Stop);
        }

        return result.With(tidied);
    }
}
