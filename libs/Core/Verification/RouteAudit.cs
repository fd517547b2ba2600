using Waveplan.V1;

namespace Waveplan.Core;

/// <summary>One wavelength on one link. <c>Backwards</c> tells the second fibre of a one-way network from the first.</summary>
internal readonly record struct Channel(string Link, bool Backwards, int Wavelength, double LengthKm);

/// <summary>A route's channels, and the failures that cut it while both its ends stay up.</summary>
internal sealed record FollowedRoute(string Name, List<Channel> Channels, HashSet<Risk> CutBy);

/// <summary>Follows each route of a plan link by link, and holds it to the network and to its demand's rules.</summary>
internal sealed class RouteAudit
{
    private readonly Instance instance;
    private readonly PlanningTask task;
    private readonly List<string> faults;
    private readonly Dictionary<string, Link> links;
    private readonly ILookup<string, Risk> groupsOf;
    private readonly HashSet<string> converters;

    public RouteAudit(Plan plan, Instance instance, PlanningTask task, List<string> faults)
    {
        (this.instance, this.task, this.faults) = (instance, task, faults);
        var network = instance.Network;
        links = network.Links.ToDictionary(link => link.Id);
        groupsOf = network.RiskGroups.SelectMany(group => group.Links, (group, link) => (group, link))
            .ToLookup(pair => pair.link, pair => Risk.Group(pair.group.Id));
        converters =
        [
            .. network.Nodes.Where(node => node.Converter || task.Map is { Continuity: false }).Select(node => node.Id),
            .. task.Assign?.Converters ?? [],
            .. plan.Converters,
        ];
        if (plan.Converters.Count > (task.Assign?.PlaceConverters ?? 0))
        {
            faults.Add(
                $"the plan places {plan.Converters.Count.Of("converter")}, and its task allows {task.Assign?.PlaceConverters ?? 0}.");
        }

        faults.AddRange(plan.Converters.Except(network.Nodes.Select(node => node.Id))
            .Select(id => $"the converter \"{id}\" is at no node."));
    }

    /// <summary>What the route uses, or null if it is not even a walk between its demand's ends.</summary>
    public FollowedRoute? Follow(Demand demand, Route? route, bool working)
    {
        var name = $"the {(working ? "working" : "backup")} route of {demand.Id}";
        if (route is null || BrokenWalk(demand, route) is not null)
        {
            faults.Add($"{name} {(route is null ? "is missing" : BrokenWalk(demand, route))}.");
            return null;
        }

        var followed = new FollowedRoute(name, [], []);
        for (var hop = 0; hop < route.Links.Count; hop++)
        {
            var link = links[route.Links[hop]];
            var backwards = instance.IsOneWayFor(task) && route.Nodes[hop] != link.Source;
            followed.Channels.Add(new Channel(link.Id, backwards, route.Wavelengths[hop], link.LengthKm));
            if (task.Assign is null)
            {
                followed.CutBy.Add(Risk.Link(link.Id));
                followed.CutBy.UnionWith(groupsOf[link.Id]);
            }

            if (hop > 0 && task.HasNodeFailures())
            {
                followed.CutBy.Add(Risk.Node(route.Nodes[hop]));
            }
        }

        faults.AddRange(BadWavelengths(route).Concat(BrokenRules(demand, route, working)).Select(fault => $"{name} {fault}."));
        return followed;
    }

    private string? BrokenWalk(Demand demand, Route route)
    {
        if (route.Links.Count == 0 || route.Wavelengths.Count != route.Links.Count || route.Nodes.Count != route.Links.Count + 1)
        {
            return "needs at least one link, one wavelength for each link, and one node more than links";
        }

        foreach (var (hop, id) in route.Links.Index())
        {
            var (from, to) = (route.Nodes[hop], route.Nodes[hop + 1]);
            if (!links.TryGetValue(id, out var link)
                || ((link.Source, link.Target) != (from, to) && (link.Source, link.Target) != (to, from)))
            {
                return $"uses \"{id}\", which is no link between {from} and {to}";
            }
        }

        return route.Nodes[0] != demand.Source || route.Nodes[^1] != demand.Target ? $"does not run from {demand.Source} to {demand.Target}"
            : route.Nodes.ToHashSet().Count < route.Nodes.Count ? "has a loop"
            : null;
    }

    private IEnumerable<string> BadWavelengths(Route route)
    {
        foreach (var (hop, wavelength) in route.Wavelengths.Index())
        {
            var link = links[route.Links[hop]];
            var most = task.IgnoresWavelengthCount() && !link.HasWavelengths ? int.MaxValue : instance.Network.WavelengthsOn(link);
            if (wavelength < 1 || wavelength > most || link.Reserved.Contains(wavelength))
            {
                var cause = link.Reserved.Contains(wavelength) ? "reserves" : "lacks";
                yield return $"uses wavelength {wavelength}, which link {link.Id} {cause}";
            }

            if (hop > 0 && wavelength != route.Wavelengths[hop - 1] && !converters.Contains(route.Nodes[hop]))
            {
                yield return $"changes wavelength at {route.Nodes[hop]}, which is no converter";
            }
        }
    }

    private IEnumerable<string> BrokenRules(Demand demand, Route route, bool working)
    {
        foreach (var avoided in demand.AvoidNodes.Where(route.Nodes.Contains).Concat(demand.AvoidLinks.Where(route.Links.Contains)))
        {
            yield return $"passes {avoided}, which it must avoid";
        }

        if (working && demand.Via.Count > 0 && !route.Nodes.Where(demand.Via.Contains).SequenceEqual(demand.Via))
        {
            yield return $"does not pass {string.Join(", ", demand.Via)} in order";
        }

        if (demand.HasMaxKm && route.Links.Sum(id => links[id].LengthKm) is var km && km > demand.MaxKm + 1e-6)
        {
            yield return $"is {km} km long, beyond its reach of {demand.MaxKm} km";
        }
    }
}
