using Waveplan.Core;
using Waveplan.Solvers;
using Waveplan.Solvers.Protection;
using Waveplan.V1;

namespace Waveplan.Exact.Protection;

/// <summary>Simulated annealing over routes and wavelengths, beside a lower bound and, on small instances, an exact search.</summary>
internal sealed class AutoProtectionSolver : ISolver
{
    /// <summary>
    /// Up to so many lightpaths, a short annealing comes first, since it mostly finds the plan that a proof then confirms.
    /// </summary>
    private const int FewLightpaths = 60;
    private const int WarmUpMovesEach = 400;

    // The most of the remaining time that each phase may take.
    private const double PlainBoundShare = 0.25;
    private const double WarmUpShare = 0.15;
    private const double BoundShare = 0.3;
    private const double ExactShare = 0.7;

    public string Name => "auto";

    public PlanningTask.KindOneofCase Task => PlanningTask.KindOneofCase.Protect;

    public string Summary => "Anneals routes and wavelengths together, and proves a bound over all routes.";

    public IReadOnlyList<Parameter> Parameters { get; } = [ExactParameters.ProtectMoves];

    public Plan Solve(Problem problem, SolverRun run)
    {
        var survey = new PairSurvey(problem, run);
        var fit = new FirstFit(survey);
        using var incumbent = new Incumbent(survey, run, Light(survey.PairOf));
        var stop = incumbent.Stop;
        var (mostServed, overload) = Overload.Check(survey);
        incumbent.Prove(mostServed, 0);

        var columns = new ColumnGeneration(survey, run.Threads);
        var plain = columns.Plain(Share(stop, PlainBoundShare));
        incumbent.Offer(plain);
        incumbent.Offer(Light(demand => plain.Pairs[demand]));

        var team = new AnnealingTeam(survey, run.Seed, incumbent.Offer);
        team.Construct(stop);
        Search(survey, run, incumbent, columns, team);

        var plan = incumbent.ToPlan();
        plan.Notes.AddRange(overload is null ? [] : [overload]);
        plan.Statistics["moves"] = team.Moves;
        return plan;

        Layout Light(Func<int, WorkingRoute> pairOf) =>
            fit.Lay(survey.Lightpaths.Select(lightpath => (lightpath, pairOf(problem.DemandOf[lightpath]))), run.Stop);
    }

    private static void Search(PairSurvey survey, SolverRun run, Incumbent incumbent, ColumnGeneration columns, AnnealingTeam team)
    {
        var (stop, count, moves) = (incumbent.Stop, survey.Lightpaths.Length, run.Parameters.Get(ExactParameters.ProtectMoves));
        if (count <= FewLightpaths)
        {
            team.Cool(incumbent.Layout, Math.Min(WarmUpMovesEach * count, moves > 0 ? moves / 2 : int.MaxValue), Share(stop, WarmUpShare));
        }

        foreach (var bound in columns.Bounds(incumbent.Layout, Share(stop, BoundShare)))
        {
            incumbent.Offer(bound);
        }

        new ExactSearch(survey, incumbent, run.Seed, repeatable: moves > 0, Share(stop, ExactShare)).Run();
        if (survey.IsFull(incumbent.Layout))
        {
            columns.Guide(team);
        }

        if (moves > 0)
        {
            team.Cool(incumbent.Layout, moves - team.Moves, stop);
        }
        else
        {
            team.CoolOn(run.Threads, incumbent.Layout, stop);
        }
    }

    private static StopRule Share(StopRule stop, double share) => stop.Within(stop.Remaining * share);
}
