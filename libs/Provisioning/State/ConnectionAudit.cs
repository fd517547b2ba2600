using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>Checks lightpaths that no policy has just computed, such as stored ones, before the live network takes them.</summary>
internal sealed class ConnectionAudit(LiveNetwork network)
{
    private readonly FibreGraph graph = network.Graph;

    /// <summary>The indexed form of a loop-free route that keeps the rules and changes its wavelength only at converters.</summary>
    /// <exception cref="InvalidInputException">It is no such route.</exception>
    public LitRoute Read(string id, Route route, RouteRequest rules)
    {
        Require(
            route.Links.Count > 0 && route.Nodes.Count == route.Links.Count + 1 && route.Wavelengths.Count == route.Links.Count
            && route.Links.All(graph.LinkIndex.ContainsKey) && route.Wavelengths.All(wavelength => wavelength >= 1),
            "a route must name links of this network, the nodes between them and a wavelength for each.");
        var arcs = graph.ToArcs(route);
        Require(
            route.Nodes[0] == graph.NodeId(rules.Source) && route.Nodes[^1] == graph.NodeId(rules.Target)
            && route.Nodes.Distinct().Count() == route.Nodes.Count
            && arcs.Index().All(hop => graph.NodeId(graph.Tail(hop.Item)) == route.Nodes[hop.Index]
                && graph.NodeId(graph.Head(hop.Item)) == route.Nodes[hop.Index + 1]),
            "a route must lead from the source to the target with no gap and no loop.");
        Require(rules.Allows(arcs, graph), "a route breaks the connection's constraints.");
        var plain = route.ConversionNodes().FirstOrDefault(node => !network.Converters[graph.NodeIndex[node]]);
        Require(plain is null, $"a route changes its wavelength at \"{plain}\", which is no converter.");
        Require(route.Wavelengths.Max() <= network.Spectrum.Width, $"the network has no wavelength {route.Wavelengths.Max()}.");
        return new LitRoute(arcs, [.. route.Wavelengths.Select(wavelength => wavelength - 1)]);

        void Require(bool holds, string fault)
        {
            if (!holds)
            {
                throw Fault(id, fault);
            }
        }
    }

    /// <summary>Why a connection that holds nothing cannot take these channels, or null if it can.</summary>
    public string? Clash(LiveConnection connection, LitRoute? detour, LitRoute? backup)
    {
        if (connection.Scheme == Scheme.None && (detour ?? backup) is not null)
        {
            return "an unprotected connection has no backup.";
        }

        var risks = backup is null ? [] : network.RisksOf((detour ?? connection.Working).Arcs);
        if (backup is not null && network.AnyCuts(risks, backup.Arcs))
        {
            var shared = risks.First(risk => network.AnyCuts([risk], backup.Arcs));
            return $"a failure of {network.Failures.Describe(shared)} cuts both its lightpath and its backup.";
        }

        var channels = network.Channels;
        var shares = connection.Scheme == Scheme.Shared;
        HashSet<int> own = [];
        return Taken(connection.Working, (_, _) => false)
            ?? Taken(detour, channels.IsShared)
            ?? Taken(backup, (arc, wavelength) => shares && (channels.IsShared(arc, wavelength) || channels.IsBorrowed(arc, wavelength))
                && !channels.IsNeeded(arc, wavelength, risks));

        string? Taken(LitRoute? route, Func<int, int, bool> mayJoin) => route?.Arcs.Zip(route.Wavelengths)
            .Where(at => !own.Add(channels.ChannelOf(at.First, at.Second))
                || !(network.Spectrum.IsFree(at.First, at.Second) || mayJoin(at.First, at.Second)))
            .Select(at => $"wavelength {at.Second + 1} is not available on link \"{graph.LinkId(Arc.Link(at.First))}\".").FirstOrDefault();
    }

    public static InvalidInputException Fault(string id, string fault) => new($"connection \"{id}\"", fault);
}
