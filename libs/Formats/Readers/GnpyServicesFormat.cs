using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>
/// GNPy's service requests. They name transceivers, which the network's reader has tied to their sites. Volumes are in Gb/s.
/// </summary>
internal sealed class GnpyServicesFormat : IFormat
{
    public const string DisjointNote = "requests that must be kept apart (synchronization) have no counterpart, and may share links";
    public const string TransceiverNote =
        "transceiver types, modes, powers and spacings have no counterpart: a lightpath takes one wavelength";

    public string Name => "GNPy services";

    public bool Recognises(Source source) => source.Json is { } json && (json.Has("path-request") || json.Has("services/path-request"));

    /// <summary>Makes a hop that a request must pass a via node, where it is a site.</summary>
    public static void Include(Demand demand, string hop, bool isLoose, Draft draft)
    {
        if (draft.Names.FindNode(hop) is not { } site)
        {
            draft.NoteOnTraffic("hops to include that are not sites are not honoured", $"{hop} in request {demand.Id}");
        }
        else if (site != draft.Names.FindNode(demand.Source) && site != draft.Names.FindNode(demand.Target)
            && demand.Via.LastOrDefault() != site)
        {
            demand.Via.Add(site);
            if (isLoose)
            {
                draft.NoteOnTraffic("loose hops were made binding", $"request {demand.Id}");
            }
        }
    }

    public void Read(Source source, Draft draft)
    {
        var root = source.JsonRoot.Unwrap("services");
        foreach (var request in root["path-request"].Items)
        {
            ReadRequest(request, draft);
        }

        foreach (var group in root["synchronization"].Items)
        {
            draft.NoteOnTraffic(DisjointNote, string.Join(" from ", group["svec"]["request-id-number"].Items.Select(id => id.Text)));
        }

        if (root["path-request"].Items.All(request => request["bidirectional"].Is("true")))
        {
            draft.OneWay = false;
        }
        else
        {
            draft.NoteOnTraffic("\"bidirectional\" is not honoured for single requests: the instance is duplex or one-way as a whole");
        }
    }

    private static void ReadRequest(JsonPart request, Draft draft)
    {
        var demand = new Demand
        {
            Id = request["request-id"].Text,
            Source = request["source"].Or(request["src-tp-id"]).Text,
            Target = request["destination"].Or(request["dst-tp-id"]).Text,
        };
        var bandwidth = request["path-constraints"]["te-bandwidth"];
        draft.Add(demand, request.Place, bandwidth["path_bandwidth"].Number(draft, "the bandwidth") / 1e9);
        if (bandwidth.Exists)
        {
            draft.NoteOnTraffic(TransceiverNote);
        }

        if (bandwidth["effective-freq-slot"].Items.Any(slot => slot["N"].Exists || slot["M"].Exists))
        {
            draft.NoteOnTraffic("fixed frequency slots (N, M) have no counterpart, and are not honoured", $"request {demand.Id}");
        }

        var route = request["explicit-route-objects"];
        foreach (var hop in route["route-object-include-exclude"].Items.OrderBy(hop => hop["index"].Number(draft, "the index")))
        {
            ReadHop(demand, hop, hop["explicit-route-usage"].Text.Contains("exclude", StringComparison.OrdinalIgnoreCase), draft);
        }

        foreach (var hop in route["route-object-exclude-always"].Items)
        {
            ReadHop(demand, hop, isExcluded: true, draft);
        }
    }

    private static void ReadHop(Demand demand, JsonPart entry, bool isExcluded, Draft draft)
    {
        var hop = entry["num-unnum-hop"].Or(entry["numbered-node-hop"]).Or(entry["unnumbered-hop"]);
        var name = hop["node-id"].Text;
        if (!isExcluded)
        {
            Include(demand, name, hop["hop-type"].Is("LOOSE"), draft);
        }
        else if (draft.Names.FindNode(name) is { } site)
        {
            demand.AvoidNodes.Add(site);
        }
        else if (draft.IsForDemands && draft.Names.FindLink(name) is { } link)
        {
            demand.AvoidLinks.Add(link);
        }
        else
        {
            draft.NoteOnTraffic("hops to exclude that are not in the network are not honoured", $"{name} in request {demand.Id}");
        }
    }
}
