namespace Waveplan.Reports.Tests;

/// <summary>Plays failures against a plan's messages, slowly and plainly, to hold the analysis against.</summary>
internal static class Replay
{
    public static List<Failure> Failures(Plan plan, bool nodes) =>
    [
        .. plan.Instance.Network.Links.Select(link => new Failure { Link = link.Id }),
        .. plan.Instance.Network.RiskGroups.Select(group => new Failure { RiskGroup = group.Id }),
        .. plan.Instance.Network.Nodes.Where(_ => nodes).Select(node => new Failure { Node = node.Id }),
    ];

    public static List<string> LinksDown(Plan plan, Failure failure) =>
    [
        .. plan.Instance.Network.Links.Where(link => link.Id == failure.Link || link.Source == failure.Node || link.Target == failure.Node
            || plan.Instance.Network.RiskGroups.Any(group =>
                group.Id == failure.RiskGroup && group.Links.Contains(link.Id))).Select(link => link.Id),
    ];

    /// <summary>The positions of the lightpaths that are down after the failures, apart from those that end at a failed node.</summary>
    public static List<int> Lost(Plan plan, params Failure[] failures)
    {
        HashSet<string> down = [], deadNodes = [];
        HashSet<(string, string, int)> taken = [];
        Dictionary<int, Route> moved = [];
        foreach (var failure in failures)
        {
            down.UnionWith(LinksDown(plan, failure));
            deadNodes.Add(failure.Node);
            foreach (var (index, lightpath) in Alive().Where(entry => !moved.ContainsKey(entry.Index) && IsCut(Carrier(entry.Item))))
            {
                var usable = lightpath.Backup is { } backup && !IsCut(backup) && !taken.Overlaps(Channels(plan, backup));
                moved[index] = usable ? lightpath.Backup : Carrier(lightpath);
                taken.UnionWith(usable ? Channels(plan, lightpath.Backup) : []);
            }
        }

        return [.. Alive().Where(entry => IsCut(moved.GetValueOrDefault(entry.Index, Carrier(entry.Item)))).Select(entry => entry.Index)];

        bool IsCut(Route route) => route.Links.Any(down.Contains);

        IEnumerable<(int Index, Lightpath Item)> Alive() =>
            plan.Lightpaths.Index().Where(entry => entry.Item.State != ConnectionState.Down
                && !deadNodes.Overlaps([entry.Item.Working.Nodes[0], entry.Item.Working.Nodes[^1]]));

        static Route Carrier(Lightpath lightpath) => lightpath.Detour ?? lightpath.Working;
    }

    public static IEnumerable<(string, string, int)> Channels(Plan plan, Route route) =>
        route?.Links.Select((link, hop) => (link, plan.Instance.OneWay ? route.Nodes[hop] : "", route.Wavelengths[hop])) ?? [];

    public static int RoutersCutOff(Plan plan, params Failure[] failures)
    {
        var down = failures.SelectMany(failure => LinksDown(plan, failure)).ToHashSet();
        var part = plan.Instance.Demands.SelectMany(demand => new[] { demand.Source, demand.Target })
            .Except(failures.Select(failure => failure.Node)).ToDictionary(router => router, router => router);
        foreach (var route in plan.Lightpaths.Select(lightpath => lightpath.Working).Where(route => !down.Overlaps(route.Links)))
        {
            var (from, to) = (part[route.Nodes[0]], part[route.Nodes[^1]]);
            part = part.ToDictionary(entry => entry.Key, entry => entry.Value == from ? to : entry.Value);
        }

        return part.Count - part.Values.CountBy(name => name).Max(entry => entry.Value);
    }
}
