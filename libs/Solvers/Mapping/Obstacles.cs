using Waveplan.Core;

namespace Waveplan.Solvers.Mapping;

/// <summary>Plain reasons why no survivable mapping exists. Each is a proof, in words that say what to change.</summary>
internal static class Obstacles
{
    public static IEnumerable<string> Of(ShortestRoutes shortest, StopRule stop)
    {
        var network = shortest.Network;
        var unroutable = shortest.Hopeless.Select(demand =>
            $"IP link {network.Problem.DemandId(demand)} has no route over links with a free wavelength.");
        return network.LightpathCount == 0 ? []
            : unroutable.Concat(InTheIpNetwork(network)).Concat(InTheFibres(network, stop)).Concat(CrowdedRouters(network));
    }

    private static IEnumerable<string> InTheIpNetwork(IpNetwork network)
    {
        var weak = new WeakSpots(network.Graph);
        if (weak.ComponentCount > 1)
        {
            var apart = Enumerable.Range(0, network.Graph.NodeCount).First(router => weak.Component[router] != weak.Component[0]);
            yield return $"the IP network is in {weak.ComponentCount} parts with nothing failed: "
                + $"no IP links join {Name(network, 0)} to {Name(network, apart)}.";
        }

        foreach (var lightpath in weak.Bridges)
        {
            var (source, target) = network.Ends(lightpath);
            var id = network.Problem.DemandId(network.Problem.DemandOf[lightpath]);
            var leaf = network.Graph.ArcsFrom(source).Length == 1 ? source : network.Graph.ArcsFrom(target).Length == 1 ? target : -1;
            yield return leaf >= 0
                ? $"router {Name(network, leaf)} has only one IP link, {id}."
                : $"IP link {id} ({Name(network, source)} - {Name(network, target)}) alone joins two parts of the IP network.";
        }

        foreach (var router in network.Failures.HasNodeFailures ? weak.CutNodes : [])
        {
            yield return $"router {Name(network, router)} alone joins parts of the IP network.";
        }
    }

    /// <summary>Failures that leave routers with no fibre between them, whatever the routes.</summary>
    private static IEnumerable<string> InTheFibres(IpNetwork network, StopRule stop)
    {
        var (fibres, failures) = (network.Fibres, network.Failures);
        var weak = new WeakSpots(fibres);
        var suspects = weak.Bridges.Concat(Enumerable.Range(fibres.LinkCount, fibres.RiskGroupCount))
            .Concat(failures.HasNodeFailures ? weak.CutNodes.Select(failures.OfNode) : []);
        var sets = new DisjointSets(fibres.NodeCount);
        foreach (var failure in suspects.TakeWhile(_ => !stop.Reached))
        {
            sets.Reset();
            foreach (var link in Enumerable.Range(0, fibres.LinkCount).Except(failures.LinksDown(failure).ToArray()))
            {
                sets.Join(fibres.Tail(Arc.Forward(link)), fibres.Head(Arc.Forward(link)));
            }

            var alive = Array.FindAll(network.NodeOf, node => node != failures.FailedNode(failure));
            var apart = Array.FindIndex(
                alive, node => weak.Component[node] == weak.Component[alive[0]] && sets.Find(node) != sets.Find(alive[0]));
            if (apart >= 0)
            {
                var kind = failure < fibres.LinkCount ? " is a bridge: it" : "";
                yield return $"{failures.Describe(failure)}{kind} lies on every route "
                    + $"between the routers {fibres.NodeId(alive[0])} and {fibres.NodeId(alive[apart])}.";
            }
        }
    }

    private static IEnumerable<string> CrowdedRouters(IpNetwork network)
    {
        foreach (var (router, node) in network.NodeOf.Index())
        {
            var channels = network.Fibres.ArcsFrom(node).ToArray().Sum(arc => network.Capacity[Arc.Link(arc)]);
            if (network.Graph.ArcsFrom(router).Length is var wanted && wanted > channels)
            {
                yield return $"router {Name(network, router)} has {wanted.Of("IP link")}, "
                    + $"and its fibres have {channels.Of("free wavelength")} in all.";
            }
        }
    }

    private static string Name(IpNetwork network, int router) => network.Fibres.NodeId(network.NodeOf[router]);
}
