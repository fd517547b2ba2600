using Waveplan.Core;

namespace Waveplan.Provisioning.Tests;

/// <summary>What must hold of any live network, worked out from its messages alone.</summary>
internal sealed class Invariants(Instance instance, bool nodeFailures)
{
    private readonly Dictionary<string, Link> links = instance.Network.Links.ToDictionary(link => link.Id);

    public void Check(ProvisioningEngine engine)
    {
        var (connections, down) = (engine.Connections, engine.Down);
        var lit = connections.SelectMany(c => Channels(c.Working).Concat(Channels(c.Detour))).ToList();
        var dedicated = connections.Where(c => c.Scheme == Scheme.Dedicated).SelectMany(c => Channels(c.Backup)).ToList();
        Assert.Distinct(lit.Concat(dedicated));

        var sharers =
            connections.Where(c => c.Scheme == Scheme.Shared).SelectMany(c => Channels(c.Backup), (c, channel) => (c, channel)).ToList();
        Assert.Distinct(sharers.SelectMany(entry => Risks(entry.c.Detour ?? entry.c.Working), (entry, risk) => (entry.channel, risk)));
        Assert.Empty(sharers.Select(entry => entry.channel).Intersect(connections.SelectMany(c => Channels(c.Working)).Concat(dedicated)));

        foreach (var connection in connections)
        {
            CheckRoutes(connection);
            var isReady = connection.Backup is not null && !IsCut(connection.Backup, down)
                && !Channels(connection.Backup).Intersect(lit).Any();
            var expected = IsCut(connection.Detour ?? connection.Working, down) ? Health.Down
                : isReady || connection.Scheme == Scheme.None ? Health.Up : Health.Unprotected;
            Assert.Equal(expected, engine.HealthOf(connection.Id));
            Assert.True(connection.Detour is null || IsCut(connection.Working, down), "A detour outlived its repair.");
        }

        var held = lit.Concat(dedicated).Concat(sharers.Select(entry => entry.channel)).Distinct().ToLookup(channel => channel.Link);
        foreach (var (link, free) in instance.Network.Links.Zip(engine.FreeChannels()))
        {
            var all = (instance.Network.WavelengthsOn(link) - link.Reserved.Distinct().Count()) * (instance.OneWay ? 2 : 1);
            Assert.Equal(all - held[link.Id].Count(), free);
        }
    }

    public bool IsCut(Route route, IEnumerable<Failure> down) =>
        down.Any(failure => route.Nodes.Contains(failure.Node) || route.Links.Contains(failure.Link)
        || instance.Network.RiskGroups.Any(group => group.Id == failure.RiskGroup && group.Links.Intersect(route.Links).Any()));

    private void CheckRoutes(Connection connection)
    {
        var request = connection.Request;
        Assert.Equal(request.Via, connection.Working.Nodes.Where(request.Via.Contains));
        foreach (var route in new[] { connection.Working, connection.Backup, connection.Detour }.OfType<Route>())
        {
            Assert.Equal((request.Source, request.Target), (route.Nodes[0], route.Nodes[^1]));
            Assert.Distinct(route.Nodes);
            Assert.Empty(route.Nodes.Intersect(request.AvoidNodes).Concat(route.Links.Intersect(request.AvoidLinks)));
            Assert.True(!request.HasMaxKm || route.Links.Sum(link => links[link].LengthKm) <= request.MaxKm);
            Assert.All(route.ConversionNodes(), id => Assert.True(instance.Network.Nodes.Single(node => node.Id == id).Converter));
            Assert.All(Channels(route), channel => Assert.True(
                channel.Wavelength <= instance.Network.WavelengthsOn(links[channel.Link]) && !links[channel.Link].Reserved.Contains(
                    channel.Wavelength)));
        }

        if (connection.Backup is not null)
        {
            Assert.Empty(Risks(connection.Detour ?? connection.Working).Intersect(Risks(connection.Backup)));
        }
    }

    private IEnumerable<(string Link, string From, int Wavelength)> Channels(Route route) =>
        route?.Links.Select((link, hop) => (link, instance.OneWay ? route.Nodes[hop] : "", route.Wavelengths[hop])) ?? [];

    private IEnumerable<string> Risks(Route route) => route.Links
        .Concat(instance.Network.RiskGroups.Where(group => group.Links.Intersect(route.Links).Any()).Select(group => $"group {group.Id}"))
        .Concat(route.Nodes.Skip(1).SkipLast(1).Where(_ => nodeFailures).Select(node => $"node {node}"));
}
