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
/// <param name="repeatable">Whether CP-SAT also stops after a fixed amount of work, so that its answer does not depend on the clock.</param>
/// <param name="stop">The end, at the latest.</param>
internal sealed class ExactSearch(PairSurvey survey, Incumbent incumbent, int seed, bool repeatable, StopRule stop)
{
    private const int MostLightpaths = 150;
    private const int MostChoices = 20_000;
    private const double RelaxedShare = 0.4;

    public void Run()
    {
        if (survey.Lightpaths.Length > MostLightpaths || stop.Reached)
        {
            return;
        }

        // Serving more comes first, and has to be settled before the cost can be.
        foreach (var search in (Action<bool>[])[ServeMore, CostLess])
        {
            search(false);
            search(true);
        }
    }

    private void ServeMore(bool withWavelengths)
    {
        var served = incumbent.Layout.Score.Served;
        if (served < incumbent.MostServed && Build(double.PositiveInfinity) is { } routing)
        {
            routing.Model.Add(routing.Served > served);
            routing.Model.Minimize(-routing.Served);
            incumbent.Prove(Solve(routing, withWavelengths) is { } least ? (int)Math.Max(served, -least) : int.MaxValue, 0);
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

    private RoutingModel? Build(double margin) =>
        !stop.Reached && incumbent.Prices is { } prices && new PairListing(survey, stop).Within(prices, margin) is { } pairs
            && survey.Lightpaths.Sum(lightpath => pairs[survey.Problem.DemandOf[lightpath]].Count) <= MostChoices
            ? new RoutingModel(survey, pairs, incumbent.Grain) : null;

    /// <summary>Offers the best layout found. Returns a bound on the objective: infinite with no solution, null if unknown.</summary>
    private double? Solve(RoutingModel routing, bool withWavelengths)
    {
        var wavelengths = withWavelengths ? WavelengthModel.Extend(survey, routing) : null;
        if (stop.Reached || (withWavelengths && wavelengths is null))
        {
            return null;
        }

        var seconds = stop.Remaining.TotalSeconds * (withWavelengths ? 1 : RelaxedShare);
        using var solver = new CpSolver();
        solver.StringParameters = FormattableString.Invariant(
            $"num_workers:1 random_seed:{seed} max_time_in_seconds:{seconds:0.000} linearization_level:2 catch_sigint_signal:false");
        solver.StringParameters += repeatable ? " max_deterministic_time:1" : "";
        using var cancellation = stop.Cancellation.Register(solver.StopSearch);
        var status = solver.Solve(routing.Model);
        if (status is CpSolverStatus.Optimal or CpSolverStatus.Feasible && wavelengths is not null)
        {
            incumbent.Offer(wavelengths.Read(solver));
        }

        // With no solution CP-SAT may have stopped before it had any bound, and then reports zero.
        return status == CpSolverStatus.Infeasible ? double.PositiveInfinity
            : status != CpSolverStatus.ModelInvalid && solver.BestObjectiveBound != 0 ? Math.Ceiling(solver.BestObjectiveBound - 1e-6) : null;
    }
}
