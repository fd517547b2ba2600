using Google.OrTools.Sat;
using Waveplan.Core;
using Waveplan.Solvers.Protection;

namespace Waveplan.Exact.Protection;

/// <summary>
/// Proves a small instance's layout best, or finds a better one. It lists every pair of routes that a better plan could hold, and asks
/// CP-SAT for such a plan: first with wavelengths left out, which is quick and mostly enough, and then with them.
/// </summary>
/// <param name="survey">The problem.</param>
/// <param name="incumbent">Gives the layout and prices, and takes what is found.</param>
/// <param name="seed">The user's seed.</param>
/// <param name="repeatable">
/// Whether CP-SAT also stops after a fixed amount of work, so that its answer does not depend on the clock.
/// </param>
/// <param name="stop">The end, at the latest.</param>
internal sealed class ExactSearch(PairSurvey survey, Incumbent incumbent, int seed, bool repeatable, StopRule stop)
{
    private const int MostLightpaths = 150;
    private const int MostChoices = 20_000;
    private const double RelaxedShare = 0.4;
    private const int RepeatableWork = 1;

    public void Run()
    {
        if (survey.Lightpaths.Length > MostLightpaths || stop.Reached)
        {
            return;
        }

        // Serving more comes first, and has to be settled before the cost can be.
        ServeMore(withWavelengths: false);
        ServeMore(withWavelengths: true);
        CostLess(withWavelengths: false);
        CostLess(withWavelengths: true);
    }

    private void ServeMore(bool withWavelengths)
    {
        var served = incumbent.Layout.Score.Served;
        if (served < incumbent.MostServed && Build(double.PositiveInfinity) is { } routing)
        {
            routing.Model.Add(routing.Served > served);
            routing.Model.Minimize(-routing.Served);
            if (Solve(routing, withWavelengths) is { } least)
            {
                incumbent.Prove((int)Math.Max(served, -least), 0);
            }
        }
    }

    private void CostLess(bool withWavelengths)
    {
        var (served, cost) = incumbent.Layout.Score;
        var ceiling = incumbent.Grain.Below(cost);
        var margin = served == survey.Lightpaths.Length && incumbent.Prices is { } prices
            ? incumbent.Grain.Unscale(ceiling) + (1e-7 * cost) - prices.For(survey.Problem, survey.Lightpaths)
            : double.PositiveInfinity;
        if (served == incumbent.MostServed && Build(margin) is { } routing)
        {
            routing.Model.Add(routing.Served == served);
            routing.Model.Add(routing.Cost <= ceiling);
            routing.Model.Minimize(routing.Cost);
            incumbent.Prove(served, incumbent.Grain.Unscale(Math.Min(ceiling + 1, Solve(routing, withWavelengths) ?? 0)));
        }
    }

    private RoutingModel? Build(double margin)
    {
        if (stop.Reached || incumbent.Prices is not { } prices || new PairListing(survey, stop).Within(prices, margin) is not { } pairs
            || survey.Lightpaths.Sum(lightpath => pairs[survey.Problem.DemandOf[lightpath]].Count) > MostChoices)
        {
            return null;
        }

        var routing = new RoutingModel(survey, pairs, incumbent.Grain, stop);
        return stop.Reached ? null : routing;
    }

    /// <summary>Offers the best layout found. Returns a bound on the objective: infinite with no solution, null if unknown.</summary>
    private double? Solve(RoutingModel routing, bool withWavelengths)
    {
        var wavelengths = withWavelengths ? WavelengthModel.Extend(survey, routing, stop) : null;
        if (withWavelengths && wavelengths is null)
        {
            return null;
        }

        using var solver = new CpSolver();
        var until = withWavelengths ? stop : stop.Within(stop.Remaining * RelaxedShare);
        var status = solver.SolveUntil(routing.Model, until, seed, repeatable ? RepeatableWork : null);
        if (status is CpSolverStatus.Optimal or CpSolverStatus.Feasible && wavelengths is not null)
        {
            incumbent.Offer(wavelengths.Read(solver));
        }

        // With no solution CP-SAT may have stopped before it had any bound, and then reports zero.
        var hasBound = status != CpSolverStatus.ModelInvalid && solver.Response is { BestObjectiveBound: not 0 };
        return status == CpSolverStatus.Infeasible ? double.PositiveInfinity
            : hasBound ? Math.Ceiling(solver.BestObjectiveBound - 1e-6)
            : null;
    }
}
