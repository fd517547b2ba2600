using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>A table with a row for each source and a column for each target.</summary>
internal static class TrafficMatrix
{
    /// <summary>Whole numbers below this are taken as lightpaths. Larger ones are far more likely to be Gb/s.</summary>
    private const int LeastVolume = 100;

    private static readonly string[] RateUnits = ["bps", "b/s", "bit/s"];

    /// <summary>
    /// Whether the row lists nodes after a corner cell, and the rows below each start with one of them and go on with numbers.
    /// </summary>
    public static bool StartsAt(Row row, List<Row> below, bool isFirst)
    {
        if (below.Count == 0 || row.Cells.Length < 3)
        {
            return false;
        }

        var corner = Corner(row, below[0]);
        var nodes = row.Cells.Skip(corner + 1).ToHashSet(StringComparer.OrdinalIgnoreCase);

        // A list of numbered links looks much the same, so numbered nodes need a corner that is no number. Nor is A,B,80 a header.
        var numbered = nodes.Count(CellNumbers.IsNumber);
        var hasCorner = row[corner].Length == 0
            || (!CellNumbers.IsNumber(row[corner]) && (numbered == 0 || (isFirst && numbered == nodes.Count)));

        // A triangle may leave its first source out of the targets.
        var listed = below.Count(next => nodes.Contains(next[corner]));
        return hasCorner && nodes.Count >= 2 && listed >= (row[corner].Length == 0 ? 1 : below.Count)
            && below.All(next => next.Cells.Skip(corner + 1).Count(IsEntry) * 2 >= next.Cells.Length - corner - 1)
            && (row[corner].Length == 0 || Header.Of(row)?.HasEnds != true || below.All(next => IsEntry(next[corner + 1])));
    }

    /// <summary>Whether the rows are a square of numbers with an empty diagonal: a matrix whose nodes go unnamed.</summary>
    public static bool IsBare(Sheet sheet, int nodes) => nodes > 2 && sheet.Rows.Take(nodes + 1).Count() == nodes
        && sheet.Rows.Index().All(entry =>
            entry.Item.Cells.Length == nodes && entry.Item[entry.Index] is "0" or "-" or "0.0" or "" && entry.Item.Cells.All(IsEntry));

    public static void Read(Sheet sheet, Row header, Draft draft)
    {
        var rows = sheet.Rows.Where(row => row.Number > header.Number);
        var corner = Corner(header, rows.First());
        var labels = sheet.Rows.TakeWhile(row => row.Number < header.Number).SelectMany(row => row.Cells).Append(header[corner])
            .Append(sheet.Title);
        var hasUnit = labels.Any(label => RateUnits.Any(unit => label.Contains(unit, StringComparison.OrdinalIgnoreCase)));
        ReadEntries(sheet, rows.Select(row => (row[corner], row)), header, corner + 1, hasUnit, draft);
    }

    public static void ReadBare(Sheet sheet, string[] nodes, Draft draft)
    {
        draft.NoteOnTraffic("the matrix names no nodes, so its rows and columns were taken in the order of the network's nodes");
        ReadEntries(sheet, nodes.Zip(sheet.Rows), new Row(0, nodes), 0, hasUnit: false, draft);
    }

    private static void ReadEntries(
        Sheet sheet, IEnumerable<(string Source, Row Row)> rows, Row targets, int first, bool hasUnit, Draft draft)
    {
        var numbers = new CellNumbers(sheet, draft);
        List<Demand> added = [];
        foreach (var (source, row) in rows.Where(entry => !IsTotal(entry.Source, draft)))
        {
            var place = sheet.Origin.At(row.Number);
            if (row.Cells.Length > targets.Cells.Length)
            {
                draft.Fail(place, $"the row has {row.Cells.Length} cells, but the header has {targets.Cells.Length}.");
                continue;
            }

            for (var column = first; column < row.Cells.Length; column++)
            {
                if (!IsBlank(row[column]) && !IsTotal(targets[column], draft)
                    && numbers.Read(row, column, "the traffic") is { } volume and not 0)
                {
                    added.Add(draft.Add(new Demand { Source = source, Target = targets[column] }, place, volume));
                }
            }
        }

        if (draft.Options.Rate is null && !hasUnit
            && added.All(demand => draft.Volumes.GetValueOrDefault(demand) is < LeastVolume and var value && double.IsInteger(value)))
        {
            draft.NoteOnTraffic("the matrix holds small whole numbers, which were taken as lightpaths. Give --rate if they are volumes");
            foreach (var demand in added)
            {
                demand.Count = draft.Volumes.Remove(demand, out var count) ? (int)count : 1;
            }
        }
    }

    /// <summary>The column of the sources. A table may stand away from the sheet's edge.</summary>
    private static int Corner(Row header, Row first) =>
        Math.Min(header.Cells.Length - 1, Array.FindIndex(first.Cells, cell => cell.Length > 0));

    private static bool IsBlank(string cell) => cell is "" or "0" or "-" or "x" or "X" or "\u2013" or "\u2014";

    private static bool IsEntry(string cell) => IsBlank(cell) || CellNumbers.IsNumber(cell);

    private static bool IsTotal(string name, Draft draft)
    {
        var isTotal = name.Equals("total", StringComparison.OrdinalIgnoreCase) || name.Equals("sum", StringComparison.OrdinalIgnoreCase);
        if (isTotal)
        {
            draft.NoteOnTraffic("the matrix's totals were skipped");
        }

        return isTotal;
    }
}
