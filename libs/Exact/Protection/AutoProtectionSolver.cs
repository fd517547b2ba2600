using Waveplan.Core;
using Waveplan.Solvers.Protection;
using Waveplan.V1;

namespace Waveplan.Exact.Protection;

/// <summary>Simulated annealing over routes and wavelengths, beside a lower bound and, on small instances, an exact search.</summary>
internal sealed class AutoProtectionSolver : ISolver
{
    private const int WarmUpMovesEach = 200;
    private const int MostWarmUpMoves = 10_000;
    private const double WarmUpShare = 0.1;
    private const double PlainBoundShare = 0.25;

    /// <summary>The share of the time that proofs get when they cannot run beside the annealing.</summary>
    private const double ProofShare = 0.3;

    private static readonly Parameter<int> Moves = Parameter.Whole(
        "moves", 0, 0, int.MaxValue, "Anneal for this many moves on each thread, so that a seed repeats its plan. 0 anneals until the time limit.");

    public string Name => "auto";

    public PlanningTask.KindOneofCase Task => PlanningTask.KindOneofCase.Protect;

    public string Summary => "Anneals routes and wavelengths together, and proves a bound over all routes.";

    public IReadOnlyList<Parameter> Parameters { get; } = [Moves];

    public Plan Solve(Problem problem, SolverRun run)
    {
        var survey = new PairSurvey(problem, run);
        var fit = new FirstFit(survey);
        using var incumbent = new Incumbent(survey, run, Light(survey.PairOf));
        var stop = incumbent.Stop;
        var (mostServed, overload) = Overload.Check(survey);
        incumbent.Prove(mostServed, 0);

        var plain = new ColumnGeneration(survey, run.Threads).Plain(stop.Within(stop.Remaining * PlainBoundShare));
        incumbent.Offer(plain);
        incumbent.Offer(Light(demand => plain.Pairs[demand]));

        var team = new AnnealingTeam(survey, run.Seed, incumbent.Offer);
        team.Construct(stop);
        Search(survey, run, incumbent, team);

        var plan = incumbent.ToPlan();
        plan.Notes.AddRange(overload is null ? [] : [overload]);
        plan.Statistics["moves"] = team.Moves;
        return plan;

        Layout Light(Func<int, WorkingRoute> pairOf) =>
            fit.Lay(survey.Lightpaths.Select(lightpath => (lightpath, pairOf(problem.DemandOf[lightpath]))), run.Stop);
    }

    private static void Search(PairSurvey survey, SolverRun run, Incumbent incumbent, AnnealingTeam team)
    {
        var stop = incumbent.Stop;
        int? moves = run.Parameters.Get(Moves) is > 0 and var limit ? limit : null;
        var warmUp = (int)Math.Min(Math.Min(MostWarmUpMoves, (long)WarmUpMovesEach * survey.Lightpaths.Length), moves / 2 ?? int.MaxValue);
        team.Cool(incumbent.Layout, warmUp, () => run.Threads, moves is null ? stop.Within(stop.Remaining * WarmUpShare) : stop);
        if (run.Threads == 1 || moves is not null)
        {
            Prove(survey, run, incumbent, run.Threads, stop.Within(stop.Remaining * ProofShare));
            team.Cool(incumbent.Layout, moves - warmUp, () => run.Threads, stop);
            return;
        }

        var provers = Math.Max(1, run.Threads / 2);
        var proof = System.Threading.Tasks.Task.Factory.StartNew(
            () => Prove(survey, run, incumbent, provers, stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        team.Cool(incumbent.Layout, null, () => proof.IsCompleted ? run.Threads : run.Threads - provers, stop);
        proof.GetAwaiter().GetResult();
    }

    private static void Prove(PairSurvey survey, SolverRun run, Incumbent incumbent, int threads, StopRule stop)
    {
        foreach (var bound in new ColumnGeneration(survey, threads).Rounds(incumbent.Layout, stop))
        {
            incumbent.Offer(bound);
        }

        new ExactSearch(survey, incumbent, run.Seed, stop).Run();
    }
}
