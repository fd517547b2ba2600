using System.Globalization;
using System.Text.Json.Nodes;
using Waveplan.Core;
using Waveplan.V1;
using static Waveplan.RwaDynamic.TapiJson;

namespace Waveplan.RwaDynamic;

/// <summary>A domain's network as TAPI shows it: one service interface point for each node, and one topology.</summary>
internal sealed class TapiTopology(Instance instance, DomainState state, TapiIds ids)
{
    private readonly Network network = instance.Network;
    private readonly HashSet<string> linksDown = instance.Network.LinksDown(state.Failures);

    private readonly ILookup<string, Link> linksAt = instance.Network.Links
        .SelectMany(link => new[] { link.Source, link.Target }, (link, node) => (link, node)).ToLookup(end => end.node, end => end.link);

    /// <summary>A wavelength is available at a node if it is free on some link that leaves the node and is up.</summary>
    /// <param name="uuid">The only one that is wanted, or null for all.</param>
    public JsonArray ServiceInterfacePoints(string? uuid)
    {
        var use = ChannelMap.Of(instance, state).ToDictionary(channels => channels.Link);
        return network.Nodes.Where(node => uuid is null || ids.Sip(node.Id) == uuid).Select(node => new JsonObject
        {
            ["uuid"] = ids.Sip(node.Id),
            ["name"] = LocalName(node.Id),
            ["layer-protocol-name"] = Layer,
            ["supported-layer-protocol-qualifier"] = new JsonArray(Qualifier),
            ["direction"] = "BIDIRECTIONAL",
            ["operational-state"] = OperationalState(IsDown(node)),
            ["tapi-photonic-media:media-channel-service-interface-point-spec"] = new JsonObject
            {
                ["mc-pool"] = new JsonObject
                {
                    ["supportable-spectrum"] = new JsonArray(
                        Band(1, linksAt[node.Id].Max(link => (int?)network.WavelengthsOn(link)) ?? network.WavelengthCount())),
                    ["available-spectrum"] = Bands(linksAt[node.Id].SelectMany(link => Free(link, node.Id, use[link.Id]))),
                },
            },
        }).ToYangList();
    }

    /// <param name="endPoints">The connection end points on each edge point.</param>
    public JsonObject Context(ILookup<string, JsonObject> endPoints)
    {
        var groupsOf = network.RiskGroups.SelectMany(group => group.Links, (group, link) => (group, link))
            .ToLookup(pair => pair.link, pair => pair.group.Id);
        var topology = new JsonObject
        {
            ["uuid"] = ids.Topology,
            ["layer-protocol-name"] = new JsonArray(Layer),
            ["node"] = network.Nodes.Select(node => Describe(node, endPoints)).ToYangList(),
            ["link"] = network.Links.Select(link => Describe(link, groupsOf[link.Id])).ToYangList(),
        };
        return new JsonObject { ["topology"] = new JsonArray(topology) };
    }

    private static JsonArray HopCost() => One(("cost-name", "hop-count"), ("cost-value", "1"));

    /// <summary>The modules demand an entry, and the network has no figure for it.</summary>
    private static JsonArray Latency() => One(("traffic-property-name", "propagation"));

    private bool IsDown(Node node) => state.Failures.Contains(new Failure { Node = node.Id });

    private IEnumerable<int> Free(Link link, string from, LinkChannels channels)
    {
        var fibre = channels.Fibres.FirstOrDefault(fibre => fibre.Source == from) ?? channels.Fibres[0];
        return Enumerable.Range(1, channels.Down ? 0 : network.WavelengthsOn(link))
            .Except([.. link.Reserved, .. fibre.WorkingWavelengths, .. fibre.BackupWavelengths]);
    }

    private JsonObject Describe(Node node, ILookup<string, JsonObject> endPoints)
    {
        var addDrop = EdgePoint(ids.EdgePoint(node.Id, null), endPoints);
        addDrop["mapped-service-interface-point"] = One(("service-interface-point-uuid", ids.Sip(node.Id)));
        return new JsonObject
        {
            ["uuid"] = ids.Node(node.Id),
            ["name"] = LocalName(node.Id),
            ["layer-protocol-name"] = new JsonArray(Layer),
            ["operational-state"] = OperationalState(IsDown(node)),
            ["cost-characteristic"] = HopCost(),
            ["latency-characteristic"] = Latency(),
            ["owned-node-edge-point"] = linksAt[node.Id].Select(link => EdgePoint(ids.EdgePoint(node.Id, link.Id), endPoints))
                .Prepend(addDrop).ToYangList(),
        };
    }

    private static JsonObject EdgePoint(string uuid, ILookup<string, JsonObject> endPoints) => new()
    {
        ["uuid"] = uuid,
        ["layer-protocol-name"] = Layer,
        ["supported-cep-layer-protocol-qualifier"] = new JsonArray(Qualifier),
        ["tapi-connectivity:cep-list"] = new JsonObject { ["connection-end-point"] = endPoints[uuid].ToYangList() },
    };

    private JsonObject Describe(Link link, IEnumerable<string> riskGroups)
    {
        var costs = HopCost();
        if (link.HasLengthKm)
        {
            costs.Add(Entry(("cost-name", "length-km"), ("cost-value", link.LengthKm.ToString(CultureInfo.InvariantCulture))));
        }

        // The modules demand a risk for every link. One that is in no group is a risk of its own.
        var risks = riskGroups.Distinct().DefaultIfEmpty(ids.Link(link.Id));
        return new JsonObject
        {
            ["uuid"] = ids.Link(link.Id),
            ["name"] = LocalName(link.Id),
            ["layer-protocol-name"] = new JsonArray(Layer),
            ["transitioned-layer-protocol-name"] = new JsonArray(Layer, Layer),
            ["direction"] = "BIDIRECTIONAL",
            ["operational-state"] = OperationalState(linksDown.Contains(link.Id)),
            ["cost-characteristic"] = costs,
            ["latency-characteristic"] = Latency(),
            ["validation-mechanism"] = One(("validation-mechanism", "none")),
            ["risk-characteristic"] =
                new JsonArray(new JsonObject { ["risk-characteristic-name"] = "SRLG", ["risk-identifier-list"] = risks.ToLeafList() }),
            ["node-edge-point"] = new[] { link.Source, link.Target }.Select(node => Entry(
                ("topology-uuid", ids.Topology), ("node-uuid", ids.Node(node)), ("node-edge-point-uuid", ids.EdgePoint(node, link.Id))))
                    .ToYangList(),
        };
    }
}
