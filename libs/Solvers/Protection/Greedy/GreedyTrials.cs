using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Solvers.Protection;

/// <summary>One setting of the greedy heuristic's control parameters, x and σ, with its score.</summary>
internal sealed record Trial(int[] Choices, int[] Order, Score Score);

/// <summary>Tries settings of the greedy heuristic on all threads, and keeps and reports the best plan.</summary>
internal sealed class GreedyTrials
{
    private readonly PairSurvey survey;
    private readonly SolverRun run;
    private readonly Lazy<FirstFit>[] fits;
    private Layout? best;
    private int drawn;
    private long evaluations;

    public GreedyTrials(Problem problem, SolverRun run)
    {
        this.run = run;
        survey = new PairSurvey(problem, run);
        Heuristic = new GreedyHeuristic(survey, run);
        fits = Crew.Toolboxes(run.Threads, () => new FirstFit(survey));
    }

    public GreedyHeuristic Heuristic { get; }

    /// <summary>
    /// Tries as many settings as time allows. Each is drawn from its own stream, so the threads do not change the outcome.
    /// </summary>
    public List<Trial> Try(int count, Func<SeededRandom, (int[] Choices, int[] Order)> draw, StopRule stop)
    {
        var trials = new Trial?[count];
        Crew.Share(count, fits, (fit, index) =>
        {
            if (!stop.Reached || drawn + index == 0)
            {
                var (choices, order) = draw(new SeededRandom(run.Seed, 1 + drawn + index));
                var score = drawn + index == 0 ? Keep(fit, choices, order) : Heuristic.Evaluate(fit, choices, order, stop);
                trials[index] = new Trial(choices, order, score);
            }
        });
        List<Trial> tried = [.. trials.OfType<Trial>()];
        (drawn, evaluations) = (drawn + count, evaluations + tried.Count);
        if (tried.MinBy(trial => trial.Score) is { } leader && best is not null && leader.Score.IsBetterThan(best.Score))
        {
            Keep(fits[0].Value, leader.Choices, leader.Order);
        }

        return tried;
    }

    /// <summary>The best plan, once something has been tried.</summary>
    public Plan ToPlan()
    {
        var plan = survey.ToPlan(best ?? throw new InvalidOperationException("Nothing has been tried."));
        plan.Statistics["evaluations"] = evaluations;
        plan.StopReason = run.Stop.Reason;
        return plan;
    }

    private Score Keep(FirstFit fit, int[] choices, int[] order)
    {
        var layout = Heuristic.Lay(fit, choices, order, run.Stop);
        if (best is null || layout.Score.IsBetterThan(best.Score))
        {
            best = layout;
            var complete = layout.Score.Served == survey.Problem.LightpathCount;
            run.Report(new Improvement(complete ? layout.Score.Cost : null, null, () => survey.ToPlan(layout)));
        }

        return layout.Score;
    }
}
