using System.Globalization;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>
/// What GML, GraphML and node-link JSON share: nodes and edges with free attributes, which are known by the names of table columns.
/// </summary>
internal sealed class AttributedGraph(Draft draft)
{
    private const int MostNames = 1_000;

    private readonly Dictionary<string, (Column Column, double Km)> meanings = [];
    private readonly NodeLabels labels = new(draft);
    private readonly List<Link> directedLinks = [];

    public int NodeCount => labels.Count;

    public bool IsDirected { get; set; }

    /// <summary>Whether the file says that it has parallel edges, so that A-B beside B-A is two links; null if it does not say.</summary>
    public bool? IsMultigraph { get; private set; }

    public static bool IsTrue(string text) => text == "1" || text.Equals("true", StringComparison.OrdinalIgnoreCase);

    public void SetGraphAttribute(string name, string value, Place place)
    {
        switch (ColumnNames.Plain(name))
        {
            case "directed": IsDirected = IsTrue(value); break;
            case "multigraph": IsMultigraph = IsTrue(value); break;
            case "name" or "label" or "network" when draft.Instance.Name.Length == 0: draft.Instance.Name = value; break;
            case "wavelengths" when Whole(value, place) is { } wavelengths: draft.Network.Wavelengths = wavelengths; break;
        }
    }

    public void AddNode(string key, IEnumerable<(string Name, string Value)> attributes, Place place)
    {
        var values = Sort(attributes, "node", [Column.Name, Column.Latitude, Column.Longitude, Column.X, Column.Y, Column.Converter]);
        var node = labels.Add(key, values.GetValueOrDefault(Column.Name).Value, place)
            .At(draft, Number(Column.Longitude), Number(Column.Latitude));
        if ((Number(Column.X), Number(Column.Y)) is ({ } x, { } y))
        {
            (node.X, node.Y) = (x, y);
        }

        node.Converter = values.TryGetValue(Column.Converter, out var converter) && IsTrue(converter.Value);

        double? Number(Column column) =>
            values.TryGetValue(column, out var found) ? draft.Number(found.Value, Findings.Quote(found.Name), place) : null;
    }

    /// <param name="link">The edge's id, if it has one, and the keys of its ends.</param>
    /// <param name="attributes">Its other attributes.</param>
    /// <param name="place">Where it stands.</param>
    /// <param name="isDirected">Whether it is one fibre, if it says so itself.</param>
    public void AddEdge(Link link, IEnumerable<(string Name, string Value)> attributes, Place place, bool isDirected = false)
    {
        draft.Add(link, place);
        var values = Sort(attributes, "link", [Column.Length, Column.Wavelengths, Column.Reserved, Column.RiskGroup]);
        if (values.TryGetValue(Column.Length, out var length))
        {
            link.Measuring(draft.Number(length.Value, Findings.Quote(length.Name), place) * Meaning(length.Name).Km);
            if (ColumnNames.IsWeight(length.Name))
            {
                draft.Note("the links' weights were taken as kilometres");
            }
        }

        if (values.TryGetValue(Column.Wavelengths, out var own) && Whole(own.Value, place) is { } wavelengths)
        {
            link.Wavelengths = wavelengths;
        }

        link.Reserved.AddRange(List(Column.Reserved, [' ', ',', ';']).Select(item => Whole(item, place)).OfType<int>());
        draft.Memberships.AddRange(List(Column.RiskGroup, [';'])
            .Select(group => (draft.RiskGroup(Uri.UnescapeDataString(group), place), link)));
        if (isDirected)
        {
            directedLinks.Add(link);
        }

        string[] List(Column column, char[] marks) =>
            values.GetValueOrDefault(column).Value
                ?.Split(marks, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? [];
    }

    public void Finish()
    {
        labels.Settle();
        Geography.Settle(draft);
        NetworkFinish.ForgetRepeatedLinkIds(draft);
        if (IsDirected || directedLinks.Count > 0)
        {
            FibrePairs.Fold(draft, IsDirected ? draft.Network.Links : directedLinks);
        }
        else if (IsMultigraph == false)
        {
            FibrePairs.FoldOpposites(draft);
        }
        else if (IsMultigraph is null && labels.Count > 2)
        {
            FibrePairs.FoldIfListedTwice(draft);
        }
    }

    public (Column Column, double Km) Meaning(string name)
    {
        if (!meanings.TryGetValue(name, out var meaning))
        {
            // In a drawing, a group is a colour.
            meaning = name == "group" ? default : ColumnNames.Parse(name);
            if (meanings.Count < MostNames)
            {
                meanings[name] = meaning;
            }
        }

        return meaning;
    }

    /// <summary>The wanted attributes by their meaning. The others are noted.</summary>
    private Dictionary<Column, (string Name, string Value)> Sort(
        IEnumerable<(string Name, string Value)> attributes, string owner, Column[] wanted)
    {
        Dictionary<Column, (string Name, string Value)> values = [];
        foreach (var attribute in attributes.Where(attribute => attribute.Value is not ("" or "None" or "NaN" or "NAN" or "nan")))
        {
            var column = Meaning(attribute.Name).Column;
            var unread = !wanted.Contains(column) ? column is Column.Id or Column.Source or Column.Target ? null : attribute.Name
                : values.TryAdd(column, attribute) ? null
                : ColumnNames.IsWeight(values[column].Name) || attribute.Name == "label" ? Swap(column, attribute) : attribute.Name;
            if (unread is not null)
            {
                draft.Note(owner == "node" ? "node attributes were not read" : "link attributes were not read", unread);
            }
        }

        return values;

        string Swap(Column column, (string Name, string Value) better)
        {
            (var worse, values[column]) = (values[column].Name, better);
            return worse;
        }
    }

    private int? Whole(string text, Place place)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value == (int)value)
        {
            return (int)value;
        }

        draft.Fail(place, $"wavelengths must be whole numbers, not {Findings.Quote(text)}.");
        return null;
    }
}
