using System.Text.RegularExpressions;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>
/// RFC 8345 topologies in JSON. In OpenROADM's, DEGREE and SRG nodes fold into their ROADM, and only lines between ROADMs are links.
/// </summary>
internal sealed partial class IetfNetworkFormat : IFormat
{
    public string Name => "RFC 8345 topology";

    public bool Recognises(Source source) => source.Json is { } json
        && (json.Has("networks") || json.Has("data/networks") || json.Has("network/network-id") || json.Has("network-id"));

    public void Read(Source source, Draft draft)
    {
        var layers = source.JsonRoot.Unwrap("data", "networks", "network").Items.ToList();
        var isOpenRoadm = layers.Exists(layer => layer["node"].Items.Any(node => node["node-type"].Exists));
        var chosen = layers.Where(layer => layer["node"].Items.Any(node => !isOpenRoadm || IsRoadmPart(node)))
            .OrderByDescending(layer => layer["link"].Items.Count()).Take(1).ToList() is [var best] ? best
            : throw new InvalidInputException(source.Name,
                $"the file holds no fibre network: none of its layers has {(isOpenRoadm ? "a ROADM" : "a node")}.");
        draft.Instance.Name = chosen["network-id"].Text;
        foreach (var other in layers.Where(layer => layer.Place != chosen.Place))
        {
            draft.Note($"the layer {Findings.Quote(draft.Instance.Name)} was taken as the fibres, and these were not read",
                other["network-id"].Text);
        }

        var sites = ReadSites(chosen, isOpenRoadm, draft);
        ReadLinks(chosen, sites, isOpenRoadm, draft);
    }

    private static bool IsRoadmPart(JsonPart node) =>
        node["node-type"] is var type && (type.Is("DEGREE") || type.Is("SRG") || type.Is("ROADM"));

    /// <summary>The site of each node of the file; null for one that is no part of a site.</summary>
    private static Dictionary<string, string?> ReadSites(JsonPart layer, bool isOpenRoadm, Draft draft)
    {
        Dictionary<string, string?> siteOf = [];
        HashSet<string> sites = [];
        foreach (var node in layer["node"].Items)
        {
            var id = node["node-id"].Text;
            var site = !isOpenRoadm ? id : IsRoadmPart(node) ? RoadmOf(node) : null;
            if (!siteOf.TryAdd(id, site))
            {
                draft.Fail(node.Place, $"the node id {Findings.Quote(id)} is used twice. Give each node its own.");
            }
            else if (site is null)
            {
                draft.Note("transponders and other nodes outside the ROADMs are no sites", id);
            }
            else if (sites.Add(site))
            {
                draft.Add(new Node { Id = site }, node.Place);
            }

            if (site is not null && site != id)
            {
                draft.Names.AliasNode(id, site);
                draft.Note("DEGREE and SRG nodes were folded into their ROADMs, and the links inside a ROADM dropped");
            }

            if (node["degree-attributes"] is var degree && (degree["avail-freq-maps"].Exists || degree["available-wavelengths"].Exists))
            {
                draft.Note("the degrees' available frequencies were not read: all wavelengths are taken as free");
            }
        }

        return siteOf;
    }

    private static string RoadmOf(JsonPart node) => node["node-type"].Is("ROADM") ? node["node-id"].Text
        : node["supporting-node"].Items.Where(support => !support["network-ref"].Text.Contains("clli", StringComparison.OrdinalIgnoreCase))
            .Select(support => support["node-ref"].Text).FirstOrDefault(name => name.Length > 0)
            ?? PartSuffix().Replace(node["node-id"].Text, "");

    private static void ReadLinks(JsonPart layer, Dictionary<string, string?> siteOf, bool isOpenRoadm, Draft draft)
    {
        Dictionary<string, Link> links = [];
        Dictionary<Link, string> opposites = new(ReferenceEqualityComparer.Instance);
        foreach (var record in layer["link"].Items)
        {
            var (from, to) = (record["source"]["source-node"].Text, record["destination"]["dest-node"].Text);
            var (source, target) = (SiteOf(from), SiteOf(to));
            var type = record["link-type"];
            if (source is null || target is null || (isOpenRoadm && (type.Exists ? !type.Is("ROADM-TO-ROADM") : source == target)))
            {
                if (type.Is("ROADM-TO-ROADM"))
                {
                    draft.Note("lines that end outside the ROADMs were dropped", record["link-id"].Text);
                }
                else if ((source is null || target is null) && (source ?? target) is { } site)
                {
                    draft.Names.AliasNode(source is null ? from : to, site);
                }

                continue;
            }

            var link = draft.Add(new Link { Id = record["link-id"].Text, Source = source, Target = target }, record.Place);
            (links[link.Id], opposites[link]) = (link, record["opposite-link"].Text);
            ReadSpans(record, link, draft);
            if (record["operational-state"].Is("outOfService") || record["administrative-state"].Is("outOfService")
                || record["te"]["oper-status"].Is("down"))
            {
                draft.Note(NetworkFinish.DownNote, link.Id);
            }
        }

        FibrePairs.Fold(draft, draft.Network.Links, link => links.GetValueOrDefault(opposites[link]));

        // A name that is no node stays, for the validator to report.
        string? SiteOf(string node) => siteOf.TryGetValue(node, out var site) ? site : isOpenRoadm ? PartSuffix().Replace(node, "") : node;
    }

    /// <summary>OpenROADM gives each stretch of a span a risk group and a length in metres. RFC 8795 lists a link's groups.</summary>
    private static void ReadSpans(JsonPart record, Link link, Draft draft)
    {
        var stretches = record["OMS-attributes"].Everywhere("link-concatenation").SelectMany(list => list.Items).ToList();
        var metres = stretches.Select(stretch => stretch["SRLG-length"].Number(draft, "the length")).OfType<double>().ToList();
        link.Measuring(metres.Count > 0 ? metres.Sum() / 1000 : null);
        foreach (var group in stretches.Select(stretch => stretch["SRLG-Id"])
            .Concat(record["te"].Everywhere("te-srlgs").SelectMany(list => list["value"].Items)))
        {
            if (group.Text == "0")
            {
                draft.Note("SRLG 0 was taken as a placeholder, not as a risk group");
            }
            else if (group.Exists)
            {
                draft.Memberships.Add((draft.RiskGroup($"SRLG{group.Text}", group.Place), link));
            }
        }
    }

    [GeneratedRegex("-(DEG|SRG)[0-9]+$")]
    private static partial Regex PartSuffix();
}
