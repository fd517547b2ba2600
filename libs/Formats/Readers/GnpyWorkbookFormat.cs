using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>GNPy's workbooks: the sheets Nodes, Links and Service. A city is a site if it is a ROADM or has other than two spans.</summary>
internal sealed class GnpyWorkbookFormat : IFormat
{
    private const int MostTitleRows = 30;
    private const int MostSuggestions = 50;
    private const double DefaultSpanKm = 80;

    public string Name => "GNPy workbook";

    /// <summary>A planner's own workbook may have the same sheets, but not GNPy's columns on fibres and equipment.</summary>
    public bool Recognises(Source source) => source.IsWorkbook && (Table.Find(source, "Service", "routeid") is not null
        || (Table.Find(source, "Nodes", "city") is { } nodes && Table.Find(source, "Links", "nodea") is { } links
            && links.Column("nodez") >= 0
            && (links.Column("lineicatt") >= 0 || links.Column("conin") >= 0
                || nodes.Rows.Any(row => row[nodes.Column("type")] is "ROADM" or "ILA" or "FUSED"))));

    public void Read(Source source, Draft draft)
    {
        if (Table.Find(source, "Links", "nodea") is { } links)
        {
            var nodes = Table.Find(source, "Nodes", "city")
                ?? throw new InvalidInputException(source.Name, "a GNPy workbook with links needs a sheet Nodes with a column \"City\".");
            var cities = ReadCities(nodes, draft);
            ReadSpans(links, cities, draft);
            JoinSpans(cities, draft);
            draft.Note(GnpyNetworkFormat.PhysicsNote);
        }

        if (Table.Find(source, "Service", "routeid") is { } services)
        {
            ReadServices(services, draft);
        }

        foreach (var sheet in source.Sheets.Where(sheet =>
            ColumnNames.Plain(sheet.Title) is not ("nodes" or "links" or "service") && sheet.Rows.Any()))
        {
            draft.Note("sheets were not read", sheet.Title);
        }
    }

    private static OrderedDictionary<string, City> ReadCities(Table table, Draft draft)
    {
        OrderedDictionary<string, City> cities = [];
        var numbers = new CellNumbers(table.Sheet, draft);
        var (name, type, east, north) = (table.Column("city"), table.Column("type"), table.Column("longitude"), table.Column("latitude"));
        foreach (var row in table.Rows.Where(row => row[name].Length > 0))
        {
            var node = new Node { Id = row[name] }
                .At(draft, numbers.Read(row, east, "the longitude", isSmall: true),
                    numbers.Read(row, north, "the latitude", isSmall: true));
            if (!cities.TryAdd(node.Id, new City(node, table.PlaceOf(row), ColumnNames.Plain(row[type]) == "roadm", [])))
            {
                draft.Fail(table.PlaceOf(row), $"the city {Findings.Quote(node.Id)} is listed twice.");
            }
        }

        return cities;
    }

    /// <summary>The first distance runs from A to Z. The second runs back, and is the same if left out.</summary>
    private static void ReadSpans(Table table, OrderedDictionary<string, City> cities, Draft draft)
    {
        var numbers = new CellNumbers(table.Sheet, draft);
        var (a, z, east) = (table.Column("nodea"), table.Column("nodez"), table.Column("distancekm"));
        var west = table.Column("distancekm", after: east);
        if (z < 0)
        {
            throw new InvalidInputException(table.Sheet.Origin.Name, "the sheet has a column \"Node A\", but none \"Node Z\".");
        }

        var suggestions = MostSuggestions;
        foreach (var row in table.Rows.Where(row => row[a].Length + row[z].Length > 0))
        {
            var km = numbers.Length(row, east, "the distance");
            if (km is null)
            {
                draft.Note($"spans with no distance got GNPy's default of {DefaultSpanKm} km", $"{row[a]}-{row[z]}");
            }

            var backKm = numbers.Length(row, west, "the distance") ?? km ?? DefaultSpanKm;
            if (km < 0 || backKm < 0)
            {
                draft.Fail(table.PlaceOf(row), "the distance is negative. It must be 0 or more.");
            }
            else if ((Find(row[a], row), Find(row[z], row)) is ({ } from, { } to))
            {
                var span = new Span(from, to, km ?? DefaultSpanKm, backKm, table.PlaceOf(row));
                from.Spans.Add(span);
                to.Spans.Add(span);
            }
        }

        City? Find(string name, Row row)
        {
            if (!cities.TryGetValue(name, out var city))
            {
                draft.Fail(table.PlaceOf(row),
                    $"no city {Findings.Quote(name)} on the sheet Nodes.{(suggestions-- > 0 ? Spelling.Suggest(name, cities.Keys) : "")}");
            }

            return city;
        }
    }

    private static void JoinSpans(OrderedDictionary<string, City> cities, Draft draft)
    {
        HashSet<Span> joined = new(ReferenceEqualityComparer.Instance);
        foreach (var city in cities.Values)
        {
            if (!city.IsSite)
            {
                draft.Note("amplifier and splice cities are no sites, and were folded into their links", city.Node.Id);
                continue;
            }

            draft.Add(city.Node, city.Place);
            foreach (var alias in (ReadOnlySpan<string>)["trx", "roadm"])
            {
                draft.Names.AliasNode($"{alias} {city.Node.Id}", city.Node.Id);
            }

            foreach (var span in city.Spans.Where(span => !joined.Contains(span)))
            {
                draft.Add(Follow(city, span, joined, draft), span.Place);
            }
        }

        foreach (var city in cities.Values.Where(city => !city.Spans.TrueForAll(joined.Contains)))
        {
            draft.Note("rings with no ROADM were dropped", city.Node.Id);
        }

        Geography.Settle(draft);
    }

    private static Link Follow(City start, Span first, HashSet<Span> joined, Draft draft)
    {
        var (at, outKm, backKm) = (start, 0.0, 0.0);
        for (var span = first; span is not null && joined.Add(span); span = Onward())
        {
            var isEast = ReferenceEquals(span.A, at);
            (at, outKm, backKm) = isEast
                ? (span.Z, outKm + span.Km, backKm + span.BackKm) : (span.A, outKm + span.BackKm, backKm + span.Km);
        }

        if (Math.Abs(outKm - backKm) > 1e-6)
        {
            draft.Note(FibrePairs.UnequalNote, $"{start.Node.Id}-{at.Node.Id} ({outKm:0.###} and {backKm:0.###} km)");
        }

        return new Link { Source = start.Node.Id, Target = at.Node.Id, LengthKm = Math.Round(Math.Max(outKm, backKm), 9) };

        Span? Onward() => at.IsSite ? null : at.Spans.Find(next => !joined.Contains(next));
    }

    private static void ReadServices(Table table, Draft draft)
    {
        var numbers = new CellNumbers(table.Sheet, draft);
        var (id, source, target, volume) =
            (table.Column("routeid"), table.Column("source"), table.Column("destination"), table.Column("pathbandwidth"));
        var (apart, path, loose) = (table.Column("routingdisjointfrom"), table.Column("routingpath"), table.Column("routingisloose"));
        foreach (var row in table.Rows.Where(row => row[id].Length + row[source].Length + row[target].Length > 0))
        {
            var demand = new Demand { Id = row[id], Source = row[source], Target = row[target] };
            draft.Add(demand, table.PlaceOf(row), numbers.Read(row, volume, "the bandwidth"));
            draft.NoteOnTraffic(GnpyServicesFormat.TransceiverNote);
            if (row[apart].Length > 0)
            {
                draft.NoteOnTraffic(GnpyServicesFormat.DisjointNote, $"{demand.Id} from {row[apart]}");
            }

            foreach (var hop in row[path].Split('|', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
            {
                GnpyServicesFormat.Include(demand, hop, ColumnNames.Plain(row[loose]) is "" or "yes", draft);
            }
        }
    }

    private sealed record City(Node Node, Place Place, bool IsRoadm, List<Span> Spans)
    {
        public bool IsSite => IsRoadm || Spans.Count != 2;
    }

    private sealed record Span(City A, City Z, double Km, double BackKm, Place Place);

    private sealed class Table(Sheet sheet, Row header)
    {
        private readonly string[] names = [.. header.Cells.Select(ColumnNames.Plain)];

        public Sheet Sheet => sheet;

        public IEnumerable<Row> Rows => sheet.Rows.Where(row => row.Number > header.Number);

        /// <summary>The sheet with this title, if one of its first rows has this column.</summary>
        public static Table? Find(Source source, string title, string column) =>
            source.Sheets.FirstOrDefault(sheet => sheet.Title.Trim().Equals(title, StringComparison.OrdinalIgnoreCase)) is { } found
            && found.Rows.Take(MostTitleRows).FirstOrDefault(row => row.Cells.Any(cell => ColumnNames.Plain(cell) == column)) is { } top
            ? new Table(found, top) : null;

        public int Column(string name, int after = -1) =>
            Array.FindIndex(names, after + 1, known => known.StartsWith(name, StringComparison.Ordinal));

        public Place PlaceOf(Row row) => sheet.Origin.At(row.Number);
    }
}
