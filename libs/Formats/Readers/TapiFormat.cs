using System.Text.RegularExpressions;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>A Transport API context in JSON: one of its topologies, and its connectivity services as demands.</summary>
internal sealed partial class TapiFormat : IFormat
{
    private static readonly string[] Marks =
        ["context", "data/context", "topology-context", "service-interface-point", "topology/uuid", "topology/node", "output/topology"];

    public string Name => "TAPI context";

    public bool Recognises(Source source) => source.Json is { } json ? Marks.Any(json.Has) || (json.Has("uuid") && json.Has("node"))
        : source.IsXml && source.Head.Contains("yang:tapi-", StringComparison.Ordinal);

    public void Read(Source source, Draft draft)
    {
        if (source.IsXml)
        {
            throw new InvalidInputException(source.Name,
                "this is a TAPI context in XML, and only TAPI in JSON is read. Ask the controller for application/yang-data+json.");
        }

        var context = source.JsonRoot.Unwrap("data", "output", "context");
        var topologies = context.Unwrap("topology-context", "topology").Items.Where(topology => topology["node"].Exists).ToList();
        if (topologies.Count == 0)
        {
            throw new InvalidInputException(source.Name, "the file holds no fibre network: the TAPI context has no topology with nodes.");
        }

        var chosen = topologies.OrderByDescending(topology => topology["link"].Items.Any())
            .ThenByDescending(topology => topology["link"].Items.Any(IsPhotonic)).First();
        draft.Instance.Name = NameOf(chosen);
        foreach (var other in topologies.Where(topology => topology.Place != chosen.Place))
        {
            draft.Note($"the topology {Findings.Quote(draft.Instance.Name)} was read, and these were not", NameOf(other));
        }

        var labels = new NodeLabels(draft);
        var others = ReadNodes(chosen, labels, draft);
        var owners = Owners(chosen, topologies, labels);
        var fibres = ReadLinks(chosen, owners, others, draft);
        ReadServices(context, SitesOfPoints(topologies, owners, others), draft);
        labels.Settle();
        NetworkFinish.ForgetRepeatedLinkIds(draft);
        FibrePairs.Fold(draft, fibres);
    }

    private static bool IsPhotonic(JsonPart link) =>
        link["layer-protocol-name"].Items.Any(layer => layer.Is("PHOTONIC_MEDIA") || layer.Is("OTSiA") || layer.Is("OCH"));

    private static bool IsRoadm(JsonPart node) =>
        node["name"].Items.Any(name => name["value-name"].Is("Node Type") && name["value"].Is("ROADM"));

    /// <summary>The first of an object's names that is called a name, or else its UUID.</summary>
    private static string NameOf(JsonPart named) =>
        named["name"].Items.Where(name => name["value-name"].Text.Contains("name", StringComparison.OrdinalIgnoreCase))
        .Select(name => name["value"].Text).FirstOrDefault(name => name.Length > 0) ?? named["uuid"].Text;

    /// <summary>Adds the sites. Where nodes say which are ROADMs, it returns the others, each with no site as yet.</summary>
    private static Dictionary<string, string?> ReadNodes(JsonPart topology, NodeLabels labels, Draft draft)
    {
        Dictionary<string, string?> others = [];
        var onlyRoadms = topology["node"].Items.Any(IsRoadm);
        foreach (var node in topology["node"].Items)
        {
            if (!onlyRoadms || IsRoadm(node))
            {
                labels.Add(node["uuid"].Text, NameOf(node), node.Place);
            }
            else
            {
                others[node["uuid"].Text] = null;
                draft.Note("nodes that are not ROADMs are no sites, and were dropped with their links", NameOf(node));
            }

            if (node["owned-node-edge-point"].Items.Any(port => port["media-channel-node-edge-point-spec"].Exists))
            {
                draft.Note("the ports' spectrum was not read: all wavelengths are taken as free");
            }
        }

        return others;
    }

    /// <summary>The node of the topology that stands for each node named in a link or port: itself, or one that aggregates it.</summary>
    private static Dictionary<string, string> Owners(JsonPart topology, List<JsonPart> all, NodeLabels labels)
    {
        var owners = topology["node"].Items.Select(node => node["uuid"].Text).Distinct().ToDictionary(uuid => uuid, uuid => uuid);
        var inner = all.DistinctBy(other => other["uuid"].Text).ToDictionary(other => other["uuid"].Text);
        foreach (var node in topology["node"].Items.Where(node => labels.Has(node["uuid"].Text)))
        {
            var held = inner.Remove(LastStep(node["encap-topology"].Unwrap("topology-uuid")), out var within) ? within["node"].Items : [];
            foreach (var uuid in node["aggregated-node-edge-point"].Items.Select(NodeOf).Concat(held.Select(part => part["uuid"].Text)))
            {
                owners.TryAdd(uuid, node["uuid"].Text);
            }
        }

        return owners;
    }

    /// <summary>Adds the links, ties other nodes to the sites that they reach, and returns the links that run one way.</summary>
    private static List<Link> ReadLinks(
        JsonPart topology, Dictionary<string, string> owners, Dictionary<string, string?> others, Draft draft)
    {
        List<Link> oneWay = [];
        foreach (var record in topology["link"].Items)
        {
            var ends = record["node-edge-point"].Items.Select(NodeOf).Select(uuid => owners.GetValueOrDefault(uuid, uuid));
            if (ends.Take(3).ToList() is not [var source, var target])
            {
                draft.Note("links that do not have two ends were dropped", NameOf(record));
            }
            else if (others.ContainsKey(source) != others.ContainsKey(target))
            {
                others[others.ContainsKey(source) ? source : target] ??= others.ContainsKey(source) ? target : source;
            }
            else if (!others.ContainsKey(source))
            {
                var link = draft.Add(new Link { Id = NameOf(record), Source = source, Target = target }, record.Place);
                ReadTraits(record, link, draft);
                if (record["direction"].Is("UNIDIRECTIONAL"))
                {
                    oneWay.Add(link);
                }
            }
        }

        return oneWay;
    }

    private static void ReadTraits(JsonPart record, Link link, Draft draft)
    {
        foreach (var cost in record["cost-characteristic"].Items)
        {
            if (ColumnNames.Parse(cost["cost-name"].Text) is (Column.Length, var km) && !ColumnNames.IsWeight(cost["cost-name"].Text))
            {
                link.Measuring(cost["cost-value"].Number(draft, "the length") * km);
            }
        }

        foreach (var risk in record["risk-characteristic"].Items.SelectMany(risk => risk["risk-identifier-list"].Items)
            .Where(risk => risk.Text.Length > 0))
        {
            draft.Memberships.Add((draft.RiskGroup(risk.Text, risk.Place), link));
        }

        if (record["layer-protocol-name"].Exists && !IsPhotonic(record))
        {
            draft.Note("links of layers above the photonic one were taken as fibres",
                record["layer-protocol-name"].Items.Select(layer => layer.Text).FirstOrDefault());
        }

        if (record["operational-state"].Is("DISABLED") || record["administrative-state"].Is("LOCKED"))
        {
            draft.Note(NetworkFinish.DownNote, link.Id);
        }
    }

    /// <summary>The site behind each service interface point.</summary>
    private static Dictionary<string, string?> SitesOfPoints(
        List<JsonPart> topologies, Dictionary<string, string> owners, Dictionary<string, string?> others)
    {
        Dictionary<string, string?> siteOf = [];
        foreach (var node in topologies.SelectMany(topology => topology["node"].Items).Where(node => owners.ContainsKey(node["uuid"].Text)))
        {
            var owner = owners[node["uuid"].Text];
            foreach (var point in node["owned-node-edge-point"].Items.SelectMany(port => port["mapped-service-interface-point"].Items))
            {
                siteOf[PointOf(point)] = others.GetValueOrDefault(owner, owner);
            }
        }

        return siteOf;
    }

    private static void ReadServices(JsonPart context, Dictionary<string, string?> siteOf, Draft draft)
    {
        foreach (var service in context.Unwrap("connectivity-context")["connectivity-service"].Items)
        {
            var ends = service["end-point"].Items.Select(end => siteOf.GetValueOrDefault(PointOf(end["service-interface-point"])));
            if (ends.ToList() is [{ } source, { } target])
            {
                draft.Add(new Demand { Id = service["uuid"].Text, Source = source, Target = target }, service.Place);
                draft.NoteOnTraffic(
                    "connectivity services became demands of one lightpath, without their routes, capacities and constraints");
                draft.OneWay = draft.OneWay != false && service["connectivity-direction"].Or(service["direction"]).Is("UNIDIRECTIONAL");
            }
            else
            {
                draft.NoteOnTraffic("services that do not join two sites were dropped", NameOf(service));
            }
        }
    }

    /// <summary>A reference is an object of UUIDs, or a RESTCONF path.</summary>
    private static string NodeOf(JsonPart end) =>
        end.IsObject ? end["node-uuid"].Or(end["node-id"]).Text : NodeInPath().Match(end.Text).Groups[1].Value;

    private static string PointOf(JsonPart point) =>
        point.IsObject ? point["service-interface-point-uuid"].Or(point["service-interface-point-id"]).Text : LastStep(point);

    private static string LastStep(JsonPart path) => path.Text.TrimEnd('/').Split('/', '=')[^1];

    [GeneratedRegex("[/:]node[/=]([^/]+)")]
    private static partial Regex NodeInPath();
}
