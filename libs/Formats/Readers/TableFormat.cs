using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>
/// Tables of nodes, links, risk groups and demands, and traffic matrices: one in a CSV file, or one on each sheet of a workbook.
/// </summary>
internal sealed class TableFormat : IFormat
{
    private static readonly Column[] DemandColumns =
        [Column.Demand, Column.Count, Column.Volume, Column.Reach, Column.Via, Column.AvoidNodes, Column.AvoidLinks];

    /// <summary>What a table has if its rows are links of their own, and not just the ends of others.</summary>
    private static readonly Column[] LinkColumns = [Column.Id, Column.Link, Column.Length, Column.Wavelengths, Column.Reserved];

    private enum Kind
    {
        Nodes,
        Links,
        RiskGroups,
        Demands,
        Matrix,
    }

    public string Name => "table";

    public bool Recognises(Source source) => source.Sheets.Any(sheet => sheet.Header is not null);

    public void Read(Source source, Draft draft)
    {
        List<(Kind Kind, Sheet Sheet, Header Header)> tables = [];
        foreach (var sheet in source.Sheets)
        {
            if (sheet.Header is { } header)
            {
                tables.Add((KindOf(sheet, header, draft, tables.Any(table => table.Kind == Kind.Links)), sheet, header));
            }
            else if (sheet.Rows.Any())
            {
                draft.Note("sheets with no known header were not read", sheet.Title);
            }
        }

        foreach (var (kind, sheet, header) in tables.OrderBy(table => (table.Kind, HasOnlyGroups(table.Header))))
        {
            var rows = new TableRows(sheet, header, draft);
            switch (kind)
            {
                case Kind.Nodes: ReadNodes(rows, draft); break;
                case Kind.Links: ReadLinks(rows, draft); break;
                case Kind.RiskGroups: ReadRiskGroups(rows, draft); break;
                case Kind.Demands: ReadDemands(rows, draft); break;
                default: TrafficMatrix.Read(sheet, header.Row, draft); break;
            }
        }
    }

    /// <summary>
    /// A table with two ends is told by its sheet's name, then by the part that its file plays, then by its other columns.
    /// </summary>
    private static Kind KindOf(Sheet sheet, Header header, Draft draft, bool afterLinks)
    {
        if (!header.HasEnds)
        {
            return header.IsMatrix ? Kind.Matrix : header.Has(Column.Link) && !header.Has(Column.Latitude) ? Kind.RiskGroups : Kind.Nodes;
        }

        var title = sheet.Delimiter is null ? ColumnNames.Plain(sheet.Title) : "";
        var ofLinks = header.Has(Column.Length) || header.Has(Column.Reserved) || header.Has(Column.RiskGroup);
        var ofDemands = DemandColumns.Any(header.Has);
        return TitleHas("demand", "traffic", "service", "request", "iplink", "circuit", "lightpath") ? Kind.Demands
            : TitleHas("link", "fibre", "fiber", "span", "edge", "cable") ? Kind.Links
            : draft.IsForDemands && (sheet.Delimiter is not null || !ofLinks) ? Kind.Demands
            : ofLinks || !(ofDemands || afterLinks) ? Kind.Links : Kind.Demands;

        bool TitleHas(params string[] words) => words.Any(title.Contains);
    }

    /// <summary>A node that an earlier file gave gets this table's values.</summary>
    private static void ReadNodes(TableRows rows, Draft draft)
    {
        var earlier = draft.Network.Nodes.DistinctBy(node => node.Id).ToDictionary(node => node.Id);
        var hadNodes = earlier.Count > 0;
        rows.ForEach(() =>
        {
            var id = rows.First(Column.Id, Column.Node, Column.Name);
            var node = earlier.Remove(id, out var known) ? known : draft.Add(new Node { Id = id }, rows.Place);
            draft.Places[node] = rows.Place;
            if (hadNodes && known is null)
            {
                draft.Note("nodes that the network lacked were added", id);
            }

            foreach (var alias in (ReadOnlySpan<string>)[rows.Text(Column.Node), rows.Text(Column.Name)])
            {
                if (alias.Length > 0 && alias != id)
                {
                    draft.Names.AliasNode(alias, id);
                }
            }

            Set(rows.Number(Column.Latitude, "the latitude", isSmall: true), value => node.Latitude = value);
            Set(rows.Number(Column.Longitude, "the longitude", isSmall: true), value => node.Longitude = value);
            Set(rows.Number(Column.X, "x"), value => node.X = value);
            Set(rows.Number(Column.Y, "y"), value => node.Y = value);
            node.Converter = rows.Header.Has(Column.Converter) ? rows.IsYes(Column.Converter, "converter") : node.Converter;
        });
    }

    private static void ReadLinks(TableRows rows, Draft draft)
    {
        var first = draft.Network.Links.Count;
        var earlier = draft.Network.Links.ToLookup(link => Between(link.Source, link.Target));
        var onlyGroups = HasOnlyGroups(rows.Header);
        rows.ForEach(() =>
        {
            var (source, target) = (rows.Text(Column.Source), rows.Text(Column.Target));
            Link[] links = first == 0 ? [] : [.. earlier[Between(source, target)]];
            if (links.Length > 0 && onlyGroups)
            {
                draft.Note("rows with a risk group and two ends were taken to mean every link between those ends");
            }
            else
            {
                if (first > 0)
                {
                    var kind = links.Length > 0 ? "links were added beside others with the same ends" : "links were added";
                    draft.Note(kind, $"{source}-{target}");
                }

                links = [AddLink(rows, source, target, draft)];
            }

            draft.Memberships.AddRange(
                rows.List(Column.RiskGroup).SelectMany(_ => links, (group, link) => (draft.RiskGroup(group, rows.Place), link)));
        });
        FibrePairs.FoldIfListedTwice(draft, first);

        (string, string) Between(string one, string other)
        {
            var (a, b) = (LooseName.Of(draft.Names.Node(one)), LooseName.Of(draft.Names.Node(other)));
            return string.CompareOrdinal(a, b) < 0 ? (a, b) : (b, a);
        }
    }

    private static bool HasOnlyGroups(Header header) => header.Has(Column.RiskGroup) && !LinkColumns.Any(header.Has);

    private static Link AddLink(TableRows rows, string source, string target, Draft draft)
    {
        var id = rows.First(Column.Id, Column.Link, Column.Name);
        var link = draft.Add(new Link { Id = id, Source = source, Target = target }, rows.Place);
        Set(rows.Length(Column.Length, "the length"), value => link.LengthKm = value);
        Set(rows.Whole(Column.Wavelengths, "the number of wavelengths"), value => link.Wavelengths = value);
        link.Reserved.AddRange(rows.Wavelengths(Column.Reserved));
        return link;
    }

    /// <summary>A row is a group with one or more links, or a link with one or more groups.</summary>
    private static void ReadRiskGroups(TableRows rows, Draft draft) => rows.ForEach(() =>
    {
        var listsGroups = rows.Header[Column.RiskGroup] > rows.Header[Column.Link];
        var ids = listsGroups ? rows.List(Column.RiskGroup) : [rows.First(Column.RiskGroup, Column.Id, Column.Name)];
        foreach (var id in ids.DefaultIfEmpty(""))
        {
            var group = draft.RiskGroup(id, rows.Place);
            foreach (var link in rows.List(Column.Link))
            {
                group.Links.Add(link);
                draft.MemberPlaces.TryAdd((group.Id, link), rows.Place);
            }
        }
    });

    private static void ReadDemands(TableRows rows, Draft draft)
    {
        // "Demand" heads ids in one table and volumes in the next. It holds volumes if it comes after the ends.
        var header = rows.Header;
        var volumes = !header.Has(Column.Volume) && header[Column.Demand] > header[Column.Target] ? Column.Demand : Column.Volume;
        var counts = header.Has(Column.Count) ? Column.Count : Column.Wavelengths;
        rows.ForEach(() =>
        {
            var demand = new Demand
            {
                Id = rows.First(Column.Id, volumes == Column.Demand ? Column.Id : Column.Demand, Column.Link, Column.Name),
                Source = rows.Text(Column.Source),
                Target = rows.Text(Column.Target),
                Via = { rows.List(Column.Via) },
                AvoidNodes = { rows.List(Column.AvoidNodes) },
                AvoidLinks = { rows.List(Column.AvoidLinks) },
            };
            Set(rows.Whole(counts, "the count"), value => demand.Count = value);
            Set(rows.Length(Column.Reach, "the reach"), value => demand.MaxKm = value);
            draft.Add(demand, rows.Place, demand.HasCount && draft.Options.Rate is null ? null : rows.Volume(volumes));
            if (demand.HasCount && draft.Volumes.ContainsKey(demand))
            {
                draft.NoteOnTraffic("the volumes and the rate replace the table's own counts");
            }
        });
    }

    private static void Set<T>(T? value, Action<T> set) where T : struct
    {
        if (value is { } given)
        {
            set(given);
        }
    }
}
