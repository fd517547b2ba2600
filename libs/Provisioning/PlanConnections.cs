using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>
/// A plan's lightpaths as connections. Each takes its demand's id and constraints; where a demand has several, they are D1-1, D1-2 and
/// so on, skipping ids that are taken. One with a backup has the plan's scheme, and one without has none, unless it comes from a
/// live domain and names its own.
/// </summary>
internal static class PlanConnections
{
    /// <exception cref="InvalidInputException">A lightpath has no demand or no working route.</exception>
    public static IEnumerable<Connection> Of(Plan plan)
    {
        var demands = (plan.Instance?.Demands ?? []).DistinctBy(demand => demand.Id).ToDictionary(demand => demand.Id);
        var taken = demands.Keys.ToHashSet();
        var protection = plan.Task?.Protect?.Scheme == Scheme.Dedicated ? Scheme.Dedicated : Scheme.Shared;
        foreach (var units in plan.Lightpaths.GroupBy(lightpath => lightpath.Demand))
        {
            var demand = demands.GetValueOrDefault(units.Key)
                ?? throw new InvalidInputException("plan.lightpaths", $"the plan's instance has no demand \"{units.Key}\".");
            var number = 0;
            foreach (var lightpath in units)
            {
                var request = demand.Clone();
                request.ClearCount();
                while (units.Count() > 1 && !taken.Add(request.Id))
                {
                    request.Id = $"{demand.Id}-{++number}";
                }

                var working = lightpath.Working ?? throw ConnectionAudit.Fault(request.Id, "it has no working route.");
                var scheme = lightpath.Scheme != Scheme.Unspecified ? lightpath.Scheme
                    : lightpath.Backup is null ? Scheme.None
                    : protection;
                yield return new Connection(request, scheme, working, lightpath.Backup, lightpath.Detour);
            }
        }
    }
}
