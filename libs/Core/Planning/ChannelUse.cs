using Waveplan.V1;

namespace Waveplan.Core;

/// <summary>Where the cost of a protection plan goes, in the unit of its objective.</summary>
/// <param name="Working">The channels of working routes.</param>
/// <param name="Spare">The channels that backups hold.</param>
/// <param name="Dedicated">
/// The least that the same lightpaths cost with dedicated backups: the cheapest two disjoint routes of each. Risk groups, reach and
/// via can only add to it.
/// </param>
internal sealed record ChannelUse(double Working, double Spare, double Dedicated)
{
    /// <summary>For a verified plan, which holds its instance and task.</summary>
    public static ChannelUse Of(Plan plan)
    {
        var graph = new FibreGraph(plan.Instance.Network);
        var (costs, flow) = (graph.ArcCosts(plan.Task.CostsKm()), new DisjointFlow(graph, plan.Task.HasNodeFailures()));
        var served = plan.Lightpaths.CountBy(lightpath => lightpath.Demand).ToDictionary();
        var working = plan.Lightpaths.Sum(lightpath => RouteSearch.Weigh(graph.ToArcs(lightpath.Working), costs));
        var dedicated = plan.Instance.Demands.Where(demand => served.ContainsKey(demand.Id)).Sum(demand =>
            flow.Cheapest(RouteRequest.Of(demand, graph), costs) is var (first, second)
                ? served[demand.Id] * RouteSearch.Weigh([.. first, .. second], costs)
                : 0);
        return new ChannelUse(working, Math.Max(0, plan.Objective - working), dedicated);
    }
}
