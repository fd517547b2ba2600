using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Solvers.Mapping;

/// <summary>Routes that overload no link, how good they are, and their wavelengths if those had to be chosen with them.</summary>
internal sealed record Candidate(int[][] Routes, Standing Standing, int[][]? Wavelengths = null);

/// <summary>
/// The best mapping and the best bound of a search, which all its threads share. <see cref="Solved"/> fires when they meet.
/// </summary>
internal sealed class Incumbent(ShortestRoutes shortest, SolverRun run) : IDisposable
{
    private const int MostCauses = 5;

    private readonly Lock gate = new();
    private readonly CancellationTokenSource solved = CancellationTokenSource.CreateLinkedTokenSource(run.Stop.Cancellation);
    private List<string> causes = [];

    public Candidate Best { get; private set; } = new(shortest.Routes, Standing.Worst);

    /// <summary>No survivable mapping costs less.</summary>
    public double Bound { get; private set; } = shortest.Bound;

    public bool IsInfeasible => causes.Count > 0;

    /// <summary>The cost of the best valid mapping; infinite while there is none.</summary>
    public double Cost => Best.Standing is { IsValid: true } standing ? standing.Cost : double.PositiveInfinity;

    /// <summary>Fires when the best mapping is proven optimal, or none is proven to exist, or the run is cancelled.</summary>
    public CancellationToken Solved => solved.Token;

    public void Offer(Candidate candidate)
    {
        lock (gate)
        {
            if (candidate.Standing.Beats(Best.Standing))
            {
                Best = candidate;
                Announce(withPlan: true);
            }
        }
    }

    public void Raise(double bound)
    {
        lock (gate)
        {
            if (Math.Min(shortest.Network.RoundUp(bound), Cost) is var raised && raised > Bound)
            {
                Bound = raised;
                Announce(withPlan: false);
            }
        }
    }

    /// <summary>Records the proofs that no survivable mapping exists, if there are any.</summary>
    public void RuleOut(IEnumerable<string> proofs)
    {
        causes = [.. proofs.Take(MostCauses)];
        if (IsInfeasible)
        {
            solved.Cancel();
        }
    }

    public Plan ToPlan() => ToPlan(Best, Bound, causes);

    public void Dispose() => solved.Dispose();

    private Plan ToPlan(Candidate candidate, double bound, List<string> proofs)
    {
        var plan = MappingPlan.Build(shortest, candidate.Routes, bound, proofs.Count > 0, candidate.Wavelengths);
        plan.Notes.AddRange(proofs.Select(proof => $"no survivable mapping exists: {proof}"));
        return plan;
    }

    private void Announce(bool withPlan)
    {
        var (best, bound, proofs) = (Best, Bound, causes);

        // A standing counts only the splits that failures add, so an IP network that is in parts to begin with looks valid.
        var isComplete = best.Standing.IsValid && !IsInfeasible;
        Func<Plan>? plan = withPlan ? () => ToPlan(best, bound, proofs) : null;
        run.Report(new Improvement(isComplete ? Cost : null, IsInfeasible ? null : bound, plan));
        if (isComplete && (Cost <= bound || PlanStanding.Meet(Cost, bound)))
        {
            solved.Cancel();
        }
    }
}
