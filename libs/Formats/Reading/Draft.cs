using System.Globalization;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>
/// An instance as a format reads it, with the place of each record. Links and demands may lack ids, and may name nodes by an alias.
/// <see cref="NetworkFinish"/> and <see cref="Traffic"/> settle all that the same way for every format.
/// </summary>
/// <param name="findings">Where errors and notes go.</param>
/// <param name="options">The user's choices.</param>
/// <param name="plant">The finished network, if this draft is of a file of demands for it.</param>
internal sealed class Draft(Findings findings, ReadOptions options, Draft? plant = null)
{
    private readonly Dictionary<string, RiskGroup> groups = [];
    private readonly HashSet<string> impliedNodes = [];
    private Names? names;

    public Findings Findings => findings;

    public ReadOptions Options => options;

    public Instance Instance { get; set; } = new() { Network = new Network() };

    public Network Network => Instance.Network ??= new Network();

    public Draft? Plant => plant;

    /// <summary>Whether the file was given for its demands.</summary>
    public bool IsForDemands => plant is not null;

    /// <summary>Whether the file is native, so that it means just what it says and nothing is inferred.</summary>
    public bool IsNative { get; set; }

    /// <summary>Whether the demands are one-way, if the format says so.</summary>
    public bool? OneWay { get; set; }

    /// <summary>The other names of the network's nodes and links.</summary>
    public Names Names => plant?.Names ?? (names ??= new Names(this));

    /// <summary>Where each message stands, by reference.</summary>
    public Dictionary<object, Place> Places { get; } = plant?.Places ?? new(ReferenceEqualityComparer.Instance);

    /// <summary>The traffic of those demands that give a volume and no count.</summary>
    public Dictionary<Demand, double> Volumes { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>The file that gave the first demand.</summary>
    public string? TrafficFile { get; private set; }

    /// <summary>Members of risk groups that are known as messages, since they may have no id yet.</summary>
    public List<(RiskGroup Group, Link Link)> Memberships { get; } = [];

    /// <summary>Where a table names a link of a risk group, which may be far below the group's first row.</summary>
    public Dictionary<(string Group, string Link), Place> MemberPlaces { get; } = [];

    public Node Add(Node node, Place place) => Add(Network.Nodes, node, place, "nodes", Limits.Nodes);

    /// <summary>
    /// Adds a link, or one direction of a link. There may be twice the limit until <see cref="FibrePairs"/> has paired them.
    /// </summary>
    public Link Add(Link link, Place place)
    {
        // Links may imply their nodes, which are then counted here so that a list with too many is refused early.
        if (Network.Nodes.Count == 0)
        {
            (link.Source, link.Target) = (Implied(link.Source), Implied(link.Target));
        }

        return impliedNodes.Count > Limits.Nodes ? throw FileLimits.TooMany(place.ToString(), "nodes", Limits.Nodes)
            : Add(Network.Links, link, place, "links", Limits.Links, slack: 2);

        string Implied(string name) => impliedNodes.Add(name) || !impliedNodes.TryGetValue(name, out var known) ? name : known;
    }

    public Demand Add(Demand demand, Place place, double? volume = null)
    {
        TrafficFile ??= findings.FileName;
        if (volume < 0)
        {
            var ends = $"from {Findings.Quote(demand.Source)} to {Findings.Quote(demand.Target)}";
            Fail(place, $"the volume {ends} is {volume}. It must be 0 or more.");
        }
        else if (volume is { } traffic)
        {
            Volumes[demand] = traffic;
        }

        return Add(Instance.Demands, demand, place, "demands", Limits.Lightpaths);
    }

    /// <summary>The risk group with this id, which is added if it is new. A duct that is typed in two ways is still one duct.</summary>
    public RiskGroup RiskGroup(string id, Place place)
    {
        // A native file brings its groups ready made, and a table may add to them.
        foreach (var known in groups.Count == 0 ? Network.RiskGroups : [])
        {
            groups.TryAdd(LooseName.Of(known.Id), known);
        }

        var key = LooseName.Of(id);
        if (!groups.TryGetValue(key, out var group))
        {
            group = groups[key] = Add(Network.RiskGroups, new RiskGroup { Id = id }, place, "risk groups", Limits.RiskGroups);
        }
        else if (group.Id != id)
        {
            Note(Names.RespeltNote, $"{id} as {group.Id}");
        }

        return group;
    }

    public void Fail(Place place, string message) => findings.Fail(place.ToString(), message);

    /// <inheritdoc cref="Findings.Note"/>
    public void Note(string text, string? example = null) => findings.Note(text, example);

    public void NoteOnTraffic(string text, string? example = null) => findings.Note(text, example, aboutTraffic: true);

    /// <summary>A finite number with a decimal point. Null for no text, and after an error for other text.</summary>
    public double? Number(string? text, string what, Place place)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return null;
        }

        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value))
        {
            return value;
        }

        Fail(place, $"{what} is {Findings.Quote(text)}, which is not a number.");
        return null;
    }

    /// <summary>Turns the validator's paths, such as <c>network.links[3].source</c>, into files and lines.</summary>
    public IEnumerable<InputError> Locate(IEnumerable<InputError> errors, string fileName) => errors.Select(error =>
    {
        var (record, field) = error.Where.Split(['[', ']'], 3) switch
        {
            [var list, var index, var rest] => (RecordAt(list, int.Parse(index, CultureInfo.InvariantCulture)), rest),
            _ => error.Where.StartsWith("network.", StringComparison.Ordinal)
                ? (Network, error.Where["network".Length..]) : ((object)this, ""),
        };
        var isPlaced = (record is RiskGroup group && field.Split('[', ']') is [".links", var item, ""]
                && MemberPlaces.TryGetValue((group.Id, group.Links[int.Parse(item, CultureInfo.InvariantCulture)]), out var place))
            || Places.TryGetValue(record, out place);
        return error with { Where = isPlaced ? place.Origin.Where(place.Position, field) : fileName };
    });

    private object RecordAt(string list, int index) => list switch
    {
        "network.nodes" => Network.Nodes[index],
        "network.links" => Network.Links[index],
        "network.riskGroups" => Network.RiskGroups[index],
        _ => Instance.Demands[index],
    };

    private T Add<T>(IList<T> list, T record, Place place, string what, int most, int slack = 1) where T : class
    {
        if (list.Count >= most * slack)
        {
            throw FileLimits.TooMany(place.ToString(), what, most);
        }

        list.Add(record);
        Places[record] = place;
        return record;
    }
}
