using Waveplan.V1;

namespace Waveplan.Core;

/// <summary>Turns a solver's indexed answer into a <see cref="Plan"/>. Wavelengths are given as indices, which count from 0.</summary>
internal sealed class PlanBuilder(Problem problem)
{
    private readonly Plan plan = new();
    private readonly List<(int Demand, Lightpath Lightpath)> served = [];
    private readonly SortedDictionary<(int Demand, Reason Reason), Unserved> unserved = [];

    public void Serve(
        int demand, ReadOnlySpan<int> working, ReadOnlySpan<int> wavelengths,
        ReadOnlySpan<int> backup = default, ReadOnlySpan<int> backupWavelengths = default) =>
        served.Add((demand, new Lightpath
        {
            Demand = problem.DemandId(demand),
            Working = problem.Graph.ToMessage(working, wavelengths),
            Backup = backup.IsEmpty ? null : problem.Graph.ToMessage(backup, backupWavelengths),
        }));

    /// <summary>Leaves one lightpath of the demand unserved.</summary>
    public void Leave(int demand, Reason reason, string detail)
    {
        if (!unserved.TryGetValue((demand, reason), out var entry))
        {
            unserved[(demand, reason)] = entry = new Unserved { Demand = problem.DemandId(demand), Reason = reason, Detail = detail };
        }

        entry.Count++;
    }

    public void SplitBy(int failure) => plan.SplitBy.Add(problem.Failures.ToMessage(failure));

    /// <summary>Finishes the plan, with the status that follows from it. Call it once.</summary>
    /// <param name="objective">What the plan costs or serves.</param>
    /// <param name="bound">A bound that holds over all routes, not only over candidates.</param>
    /// <param name="provenInfeasible">Whether it is proven that no plan does all that the task requires.</param>
    public Plan Build(double objective, double? bound = null, bool provenInfeasible = false)
    {
        plan.Lightpaths.AddRange(served.OrderBy(entry => entry.Demand).Select(entry => entry.Lightpath));
        plan.Unserved.AddRange(unserved.Values);
        plan.Objective = Math.Round(objective, 9);
        plan.Settle(problem.Task, bound, provenInfeasible);
        return plan;
    }
}
