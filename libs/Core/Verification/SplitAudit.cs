using Waveplan.V1;

namespace Waveplan.Core;

/// <summary>Plays every failure against the lit IP links, and finds those that leave the surviving routers in several parts.</summary>
internal static class SplitAudit
{
    /// <summary>A failure counts if it cuts some lightpath or takes down a router.</summary>
    public static List<Risk> Splitting(Instance instance, List<(Demand Demand, HashSet<Risk> CutBy)> lit, bool nodeFailures)
    {
        var routers = instance.Demands.SelectMany(demand => new[] { demand.Source, demand.Target }).Distinct()
            .Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var ipNetwork = new Multigraph(routers.Count, [.. lit.Select(link => (routers[link.Demand.Source], routers[link.Demand.Target]))]);
        var cut = lit.Index().SelectMany(link => link.Item.CutBy, (link, risk) => (risk, link.Index))
            .ToLookup(pair => pair.risk, pair => pair.Index);
        var risks = cut.Select(group => group.Key).Union(nodeFailures ? routers.Keys.Select(Risk.Node) : []);
        return [.. risks.Where(risk => !Connected(ipNetwork, [.. cut[risk]], LostRouter(risk)))];

        int LostRouter(Risk risk) => risk.Kind == Failure.ElementOneofCase.Node ? routers.GetValueOrDefault(risk.Id, -1) : -1;
    }

    private static bool Connected(Multigraph ipNetwork, HashSet<int> cut, int lostRouter)
    {
        var seen = new bool[ipNetwork.NodeCount];
        List<int> reached = [lostRouter == 0 ? 1 : 0];
        seen[reached[0]] = true;
        for (var next = 0; next < reached.Count; next++)
        {
            foreach (var arc in ipNetwork.ArcsFrom(reached[next]))
            {
                var router = ipNetwork.Head(arc);
                if (!seen[router] && router != lostRouter && !cut.Contains(Arc.Link(arc)))
                {
                    seen[router] = true;
                    reached.Add(router);
                }
            }
        }

        return reached.Count == ipNetwork.NodeCount - (lostRouter < 0 ? 0 : 1);
    }
}
