using Waveplan.Core;
using Waveplan.Solvers.Protection;
using Waveplan.V1;

namespace Waveplan.Exact.Protection;

/// <summary>The best layout and all that is proven so far. Any thread may add to it, and it ends the search when they meet.</summary>
internal sealed class Incumbent : IDisposable
{
    private readonly PairSurvey survey;
    private readonly SolverRun run;
    private readonly CancellationTokenSource settled;
    private readonly WavelengthClasses classes;
    private readonly Lock gate = new();

    /// <summary>No plan that serves <see cref="MostServed"/> lightpaths costs less, by the exact search.</summary>
    private double fullBound;

    public Incumbent(PairSurvey survey, SolverRun run, Layout first)
    {
        (this.survey, this.run, Layout, MostServed) = (survey, run, first, survey.Lightpaths.Length);
        (Grain, classes) = (new CostGrain(survey.Problem.ArcCosts, survey.LinkCost), new WavelengthClasses(survey.Problem.Graph));
        settled = CancellationTokenSource.CreateLinkedTokenSource(run.Stop.Cancellation);
        Stop = run.Stop.With(settled.Token);
        Update(() => true);
    }

    /// <summary>The run's stop rule, which is also reached once the layout is proven best.</summary>
    public StopRule Stop { get; }

    public CostGrain Grain { get; }

    public Layout Layout { get; private set; }

    public PriceBound? Prices { get; private set; }

    /// <summary>No plan serves more lightpaths.</summary>
    public int MostServed { get; private set; }

    private bool IsSettled => Layout.Score.Served == MostServed && PlanStanding.Meet(BoundForAny(), Layout.Score.Cost);

    public void Offer(Layout layout) => Update(() =>
    {
        var better = layout.Score.IsBetterThan(Layout.Score);
        Layout = better ? layout : Layout;
        return better;
    });

    public void Offer(PriceBound prices) => Update(() =>
    {
        var better = Prices is null || prices.For(survey.Problem, survey.Lightpaths) > Prices.For(survey.Problem, survey.Lightpaths);
        Prices = better ? prices : Prices;
        return better;
    });

    /// <summary>Records that no plan serves more lightpaths, and that none which serves so many costs less.</summary>
    public void Prove(int mostServed, double bound) => Update(() =>
    {
        if (mostServed <= MostServed)
        {
            (MostServed, fullBound) = (mostServed, mostServed < MostServed ? bound : Math.Max(fullBound, bound));
        }

        return true;
    });

    public Plan ToPlan()
    {
        var plan = Snapshot()();
        plan.StopReason = IsSettled && !Layout.CutShort && survey.IsComplete ? StopReason.Proven : run.Stop.Reason;
        return plan;
    }

    public void Dispose() => settled.Dispose();

    /// <summary>A bound for any <see cref="MostServed"/> lightpaths.</summary>
    private double BoundForAny()
    {
        var floors = survey.Lightpaths.Select(lightpath => Prices?.Floors[survey.Problem.DemandOf[lightpath]] ?? 0);
        return Math.Max(fullBound, Grain.RoundUp((MostServed < survey.Lightpaths.Length ? floors.Order().Take(MostServed) : floors).Sum()));
    }

    /// <summary>A bound for the lightpaths that the layout serves.</summary>
    private double Bound()
    {
        var priced = Prices?.For(survey.Problem, survey.Lightpaths.Where(lightpath => Layout.Placements[lightpath] is not null)) ?? 0;
        return Math.Max(Grain.RoundUp(priced), Layout.Score.Served == MostServed ? fullBound : 0);
    }

    private Func<Plan> Snapshot()
    {
        var (layout, bound, overloaded) = (Layout, Bound(), MostServed < survey.Lightpaths.Length);
        return () => survey.ToPlan(classes.Compact(layout), bound, overloaded);
    }

    private void Update(Func<bool> change)
    {
        lock (gate)
        {
            if (!change())
            {
                return;
            }

            var complete = Layout.Score.Served == survey.Problem.LightpathCount;
            run.Report(new Improvement(complete ? Layout.Score.Cost : null, complete ? Bound() : null, Snapshot()));
            if (!IsSettled)
            {
                return;
            }
        }

        settled.Cancel();
    }
}
