using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>Net2Plan's .n2p, from the first schema, in which a record's position is its id, to version 6. One layer is read.</summary>
internal sealed class Net2PlanFormat : IFormat
{
    public string Name => "Net2Plan";

    public bool Recognises(Source source) => source.XmlRoot == "network" && XmlRecords.Read(source, _ => false).Take(100)
        .Any(element => element.Name is "layer" or "physicalTopology" or "demandSet" or "demandEntry" || element["xCoord"] is not null);

    public void Read(Source source, Draft draft) => new Reader(draft).Read(source);

    private sealed class Reader(Draft draft)
    {
        private readonly NodeLabels labels = new(draft);
        private readonly HashSet<string> pseudoNodes = [];
        private readonly Dictionary<string, Link> links = [];
        private readonly Dictionary<Link, string> opposites = new(ReferenceEqualityComparer.Instance);
        private readonly List<(RiskGroup Group, List<string> Links, List<string> Nodes)> groups = [];
        private string? layer;
        private int linksSeen;
        private int nodesSeen;

        public void Read(Source source)
        {
            layer = FibreLayer(source);
            foreach (var element in XmlRecords.Read(source, IsRecord))
            {
                switch (element.Name)
                {
                    case "network": draft.Instance.Name = element["name"] ?? ""; break;
                    case "node": ReadNode(element); break;
                    case "srg": ReadRiskGroup(element); break;
                    case "link" when IsInLayer(element): ReadLink(element); break;
                    case "demand" or "demandEntry" when IsInLayer(element): ReadDemand(element); break;
                    case "route" or "protectionSegment" when IsInLayer(element): draft.NoteOnTraffic("routes were not read"); break;
                    case "multicastDemand" when IsInLayer(element): draft.NoteOnTraffic("multicast demands were dropped"); break;
                    case "resource": draft.Note("resources have no counterpart, and were not read"); break;
                }
            }

            FillRiskGroups();
            labels.Settle();
            Geography.Settle(draft);
            FibrePairs.Fold(draft, draft.Network.Links,
                link => opposites.TryGetValue(link, out var id) ? links.GetValueOrDefault(id) : null);
            draft.OneWay = true;
        }

        private static bool IsRecord(Element element) =>
            element.Name is "node" or "link" or "demand" or "srg" or "route" or "protectionSegment";

        /// <summary>The id of the layer named WDM or optical; else of the default layer; else of the first.</summary>
        private string? FibreLayer(Source source)
        {
            var layers = XmlRecords.Read(source, _ => false).Select(RefuseEarly).Where(element => element.Name == "layer")
                .Take(100).ToList();
            var chosen = layers.Find(element => NameHas(element, "WDM") && !NameHas(element, "IP"))
                ?? layers.Find(element => NameHas(element, "optic") || NameHas(element, "fib"))
                ?? layers.Find(element => element["isDefaultLayer"] == "true") ?? layers.FirstOrDefault();
            foreach (var other in layers.Where(other => other != chosen))
            {
                draft.Note($"the layer {Findings.Quote(Title(chosen))} was taken as the fibres, and these were not read", Title(other));
            }

            return chosen?["id"];

            static bool NameHas(Element element, string word) =>
                element["name"]?.Contains(word, StringComparison.OrdinalIgnoreCase) == true;
            static string Title(Element? element) => element?["name"] is { Length: > 0 } name ? name : $"layer {element?["id"]}";
        }

        /// <summary>Lets the search for layers stop as soon as the file is surely too large.</summary>
        private Element RefuseEarly(Element element) =>
            element.Name == "node" && element.Parent?.Name != "srg" && ++nodesSeen > Limits.Nodes + 2
            ? throw FileLimits.TooMany(element.Place.ToString(), "nodes", Limits.Nodes) : element;

        private bool IsInLayer(Element element) =>
            element.Parent is not { } parent || (parent.Name == "layer" ? parent["id"] == layer : IsInLayer(parent));

        private void ReadNode(Element element)
        {
            var (key, name) = (element["id"] ?? $"{labels.Count + pseudoNodes.Count}", element["name"]);
            if (name?.StartsWith("ANYCAST", StringComparison.Ordinal) == true)
            {
                pseudoNodes.Add(key);
                draft.Note("anycast pseudo-nodes are no sites, and were dropped with all that ends at them", name.TrimEnd(','));
                return;
            }

            labels.Add(key, name, element.Place).At(draft, Number(element, "xCoord"), Number(element, "yCoord"));
            NoteIfDown(element, name ?? key);
        }

        private void ReadLink(Element element)
        {
            var key = element["id"] ?? $"{linksSeen++}";
            var link = new Link { Id = $"L{key}", Source = element["originNodeId"] ?? "", Target = element["destinationNodeId"] ?? "" };
            if (pseudoNodes.Contains(link.Source) || pseudoNodes.Contains(link.Target))
            {
                return;
            }

            links[key] = draft.Add(link.Measuring(Number(element, "lengthInKm") ?? Number(element, "linkLengthInKm")), element.Place);
            opposites[link] = element["bidirectionalPairId"] ?? "";
            draft.Note("link capacities have no fixed unit, and were not read. Give the number of wavelengths with --wavelengths");
            NoteIfDown(element, link.Id);
        }

        private void ReadDemand(Element element)
        {
            var id = element["id"] is { } key ? $"D{key}" : "";
            var demand = new Demand { Id = id, Source = element["ingressNodeId"] ?? "", Target = element["egressNodeId"] ?? "" };
            if (!pseudoNodes.Contains(demand.Source) && !pseudoNodes.Contains(demand.Target))
            {
                draft.Add(demand, element.Place, Number(element, "offeredTraffic") ?? Number(element, "offeredTrafficInErlangs"));
            }
        }

        /// <summary>Later versions list a group's members in attributes, and earlier ones as elements.</summary>
        private void ReadRiskGroup(Element element)
        {
            groups.Add((draft.RiskGroup($"SRG{element["id"] ?? $"{groups.Count}"}", element.Place), Members("link"), Members("node")));

            List<string> Members(string kind) =>
            [
                .. element[$"{kind}s"]?.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries) ?? [],
                .. element.Children.Where(child => child.Name == kind && (child["layerId"] ?? layer) == layer)
                    .Select(child => child["id"] ?? child[$"{kind}Id"] ?? ""),
            ];
        }

        private void FillRiskGroups()
        {
            var linksAt = draft.Network.Links.SelectMany(link => new[] { (link.Source, link), (link.Target, link) })
                .ToLookup(end => end.Item1, end => end.link);
            foreach (var (group, members, nodes) in groups)
            {
                var before = draft.Memberships.Count;
                draft.Memberships.AddRange(members.Select(links.GetValueOrDefault).OfType<Link>()
                    .Concat(nodes.Distinct().SelectMany(node => linksAt[node])).Select(link => (group, link)));
                if (draft.Memberships.Count > FileLimits.Memberships)
                {
                    throw FileLimits.TooMany(draft.Places[group].ToString(), "links in risk groups", FileLimits.Memberships);
                }

                if (nodes.Count > 0)
                {
                    draft.Note("a node in a risk group was replaced by all its links", group.Id);
                }

                if (!members.All(links.ContainsKey) || draft.Memberships.Count == before)
                {
                    draft.Note("risk groups are empty, or name links outside the layer that was read", group.Id);
                }
            }
        }

        private double? Number(Element element, string attribute) => draft.Number(element[attribute], attribute, element.Place);

        private void NoteIfDown(Element element, string name)
        {
            if (element["isUp"] == "false")
            {
                draft.Note(NetworkFinish.DownNote, name);
            }
        }
    }
}
