using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.RwaDynamic;

/// <summary>Which wavelengths a stored state holds on each link. It needs no engine, so it never waits for the writer.</summary>
internal static class ChannelMap
{
    /// <summary>In the order of the network's links.</summary>
    public static List<LinkChannels> Of(Instance instance, DomainState state)
    {
        var connections = state.Connections.Values.Select(held => held.Connection).ToList();
        var working = ByFibre(connections.SelectMany(connection => new[] { connection.Working, connection.Detour }), instance.OneWay);
        var backups = ByFibre(connections.Select(connection => connection.Backup), instance.OneWay);
        var down = instance.Network.LinksDown(state.Failures);
        return [.. instance.Network.Links.Select(link =>
        {
            FibreChannels[] fibres = instance.OneWay
                ? [Fibre(link, link.Source, link.Target), Fibre(link, link.Target, link.Source)]
                : [Fibre(link, link.Source, link.Target)];
            var channels = new LinkChannels
            {
                Link = link.Id,
                Total = fibres.Length * instance.Network.WavelengthsOn(link),
                Working = fibres.Sum(fibre => fibre.WorkingWavelengths.Count),
                Backup = fibres.Sum(fibre => fibre.BackupWavelengths.Count),
                Reserved = fibres.Length * link.Reserved.Distinct().Count(wavelength => wavelength <= instance.Network.WavelengthsOn(link)),
                Down = down.Contains(link.Id),
                Fibres = { fibres },
            };
            channels.Free = channels.Total - channels.Working - channels.Backup - channels.Reserved;
            return channels;
        })];

        FibreChannels Fibre(Link link, string source, string target)
        {
            var fibre = (link.Id, instance.OneWay ? source : "");
            return new FibreChannels
            {
                Source = source,
                Target = target,
                WorkingWavelengths = { working[fibre].Order() },
                BackupWavelengths = { backups[fibre].Except(working[fibre]).Order() },
            };
        }
    }

    private static ILookup<(string Link, string From), int> ByFibre(IEnumerable<TunedRoute?> routes, bool oneWay) =>
        routes.OfType<TunedRoute>().SelectMany(route =>
                route.Links.Select((link, hop) => (Fibre: (link, oneWay ? route.Nodes[hop] : ""), Wavelength: route.Wavelengths[hop])))
            .ToLookup(channel => channel.Fibre, channel => channel.Wavelength);
}
