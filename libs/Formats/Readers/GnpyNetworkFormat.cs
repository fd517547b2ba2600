using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>GNPy's network JSON. A site is a ROADM, and the fibres, amplifiers and splices between two ROADMs make one link.</summary>
internal sealed class GnpyNetworkFormat : IFormat
{
    public const string PhysicsNote = "amplifiers, losses and fibre types have no counterpart: only the spans' lengths were read";

    public string Name => "GNPy network";

    public bool Recognises(Source source) => source.Json is { } json
        && (json.Has("connections") || json.Has("elements/uid") || json.Has("topology/elements") || json.Has("api/topology"));

    public void Read(Source source, Draft draft)
    {
        var root = source.JsonRoot.Unwrap("api", "topology");
        draft.Instance.Name = root["network_name"].Text;
        var labels = new NodeLabels(draft);
        var devices = ReadDevices(root, labels, draft);
        if (labels.Count == 0)
        {
            throw new InvalidInputException(source.Name, "the file holds no fibre network: it has no ROADM, so there are no sites.");
        }

        Connect(root, devices, draft);
        foreach (var start in devices.Values.Where(device => !device.IsInLine))
        {
            foreach (var first in start.Next)
            {
                FollowLine(start, first, draft);
            }
        }

        labels.Settle();
        AddAliases(devices, draft);
        Geography.Settle(draft);
        FibrePairs.Fold(draft, draft.Network.Links);
        draft.Note(PhysicsNote);
    }

    private static OrderedDictionary<string, Device> ReadDevices(JsonPart root, NodeLabels labels, Draft draft)
    {
        OrderedDictionary<string, Device> devices = [];
        foreach (var element in root["elements"].Items)
        {
            var (uid, type, location) = (element["uid"].Text, element["type"], element["metadata"]["location"]);
            var device = new Device(uid, element.Place, type.Is("Transceiver"), LengthKm(element, draft), location["city"].Text);
            if (!devices.TryAdd(uid, device) || uid.Length == 0)
            {
                draft.Fail(element.Place, uid.Length == 0 ? "an element has no uid." : $"the uid {Findings.Quote(uid)} is used twice.");
            }
            else if (type.Is("Roadm"))
            {
                var name = uid.StartsWith("roadm", StringComparison.OrdinalIgnoreCase) && uid is [_, _, _, _, _, ' ' or '_', ..]
                    ? uid[6..] : uid;
                device.Site = labels.Add(uid, name, element.Place)
                    .At(draft, location["longitude"].Number(draft, "the longitude"), location["latitude"].Number(draft, "the latitude"));
            }
        }

        return devices;
    }

    private static double LengthKm(JsonPart element, Draft draft)
    {
        if (!element["type"].Is("Fiber") && !element["type"].Is("RamanFiber") && !element["params"]["length"].Exists)
        {
            return 0;
        }

        var (length, unit) = (element["params"]["length"], element["params"]["length_units"]);
        var km = length.Number(draft, "the length") * (unit.Exists ? ColumnNames.Kilometres(unit.Text) : 1);
        if (km is not >= 0)
        {
            draft.Fail(element.Place, $"the fibre {Findings.Quote(element["uid"].Text)} needs a length of 0 or more, in km or m.");
        }

        return Math.Max(0, km ?? 0);
    }

    private static void Connect(JsonPart root, OrderedDictionary<string, Device> devices, Draft draft)
    {
        HashSet<(Device, Device)> known = [];
        foreach (var connection in root["connections"].Items)
        {
            if ((Find(connection["from_node"].Text), Find(connection["to_node"].Text)) is ({ } from, { } to) && known.Add((from, to)))
            {
                from.Next.Add(to);
            }

            Device? Find(string uid)
            {
                if (!devices.TryGetValue(uid, out var device))
                {
                    draft.Fail(connection.Place, $"a connection names {Findings.Quote(uid)}, but no element has that uid.");
                }

                return device;
            }
        }
    }

    /// <summary>
    /// Goes from a ROADM or transceiver through the in-line devices to the next, and makes a fibre or an attachment of that.
    /// </summary>
    private static void FollowLine(Device start, Device first, Draft draft)
    {
        List<Device> line = [];
        var (previous, end) = (start, first);
        while (end.IsInLine)
        {
            // A device may serve both directions, but no more lines than that.
            if (++end.Lines > 2 || end.Next.Count > 2
                || end.Next.Where(next => next != previous || end.Next.Count == 1).ToList() is not [var onward])
            {
                draft.Note("lines that stop, branch or circle before they reach a ROADM were dropped", end.Uid);
                return;
            }

            line.Add(end);
            (previous, end) = (end, onward);
        }

        if (start.Site is not null && end.Site is not null)
        {
            var link = draft.Add(new Link { Source = start.Uid, Target = end.Uid, LengthKm = Math.Round(line.Sum(device => device.Km), 9) },
                first.Place);
            line.ForEach(device => draft.Names.AliasLink(device.Uid, link));
        }
        else if ((start.Site ?? end.Site) is { } site)
        {
            (start.IsTransceiver ? start : end).Home ??= site;
            if (line.Exists(device => device.Km > 0))
            {
                draft.Note("fibres between a transceiver and its ROADM are no links", (start.IsTransceiver ? start : end).Uid);
            }
        }
    }

    private static void AddAliases(OrderedDictionary<string, Device> devices, Draft draft)
    {
        var roadmsIn = devices.Values.Where(device => device.Site is not null).CountBy(device => device.City).ToDictionary();
        foreach (var device in devices.Values)
        {
            if (device.Home is { } home)
            {
                draft.Names.AliasNode(device.Uid, home.Id);
            }
            else if (device.Site is { } site && device.City.Length > 0 && roadmsIn[device.City] == 1)
            {
                draft.Names.AliasNode(device.City, site.Id);
            }
            else if (device.Site is null && device.Lines == 0)
            {
                draft.Note("elements that no ROADM reaches were dropped", device.Uid);
            }
        }
    }

    private sealed class Device(string uid, Place place, bool isTransceiver, double km, string city)
    {
        public string Uid => uid;

        public Place Place => place;

        public bool IsTransceiver => isTransceiver;

        public double Km => km;

        public string City => city;

        /// <summary>The node, if this is a ROADM.</summary>
        public Node? Site { get; set; }

        /// <summary>The node that a transceiver is attached to.</summary>
        public Node? Home { get; set; }

        public bool IsInLine => Site is null && !isTransceiver;

        /// <summary>How many lines were followed through this device.</summary>
        public int Lines { get; set; }

        public List<Device> Next { get; } = [];
    }
}
