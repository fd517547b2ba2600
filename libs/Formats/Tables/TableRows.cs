using System.Globalization;
using Waveplan.Core;

namespace Waveplan.Formats;

/// <summary>The rows under a header, with their cells by meaning. It remembers which columns were asked for, to name the others.</summary>
internal sealed class TableRows(Sheet sheet, Header header, Draft draft)
{
    private static readonly char[] ListMarks = [';', ',', '|', '\n'];
    private static readonly HashSet<string> TotalWords = new(["total", "totals", "sum", "grand total"], StringComparer.OrdinalIgnoreCase);

    private readonly CellNumbers numbers = new(sheet, draft);
    private readonly bool[] used = new bool[header.Row.Cells.Length];
    private Row row = header.Row;

    public Header Header => header;

    /// <summary>Where the current row stands.</summary>
    public Place Place => sheet.Origin.At(row.Number);

    /// <summary>Makes each row in turn the current one, and at the end notes what was not read.</summary>
    public void ForEach(Action read)
    {
        foreach (var next in sheet.Rows)
        {
            row = next;
            if (row.Number < header.Row.Number && !row[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase))
            {
                draft.Note("rows above the header were skipped", Findings.Quote(string.Join(' ', row.Cells).Trim()));
            }
            else if (row.Number > header.Row.Number && IsRecord())
            {
                read();
            }
        }

        if (row.Number == header.Row.Number)
        {
            draft.Note("tables have a header but no rows", sheet.Title);
        }

        for (var column = 0; column < used.Length && row.Number > header.Row.Number; column++)
        {
            CheckColumn(column);
        }
    }

    public string Text(Column column) => row[Use(column)];

    /// <summary>The cell of the first of these columns that the table has.</summary>
    public string First(params ReadOnlySpan<Column> columns)
    {
        foreach (var column in columns)
        {
            if (header.Has(column))
            {
                return Text(column);
            }
        }

        return "";
    }

    public double? Number(Column column, string what, bool isSmall = false) => numbers.Read(row, Use(column), what, isSmall);

    public double? Volume(Column column) => numbers.Volume(row, Use(column));

    public int? Whole(Column column, string what) => numbers.Whole(row, Use(column), what);

    public double? Length(Column column, string what) =>
        header.Has(column) ? numbers.Length(row, Use(column), what, header.Kilometres(column)) : null;

    /// <summary>The names in a cell, parted by semicolons, commas or bars.</summary>
    public string[] List(Column column) =>
        Text(column).Split(ListMarks, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    /// <summary>Wavelengths such as <c>1 2 10-20</c>.</summary>
    public IEnumerable<int> Wavelengths(Column column)
    {
        if (Text(column).Length == 0)
        {
            return [];
        }

        SortedSet<int> wavelengths = [];
        foreach (var item in List(column).SelectMany(part => part.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Distinct())
        {
            var ends = item.Split('-', '\u2013');
            if (ends.Length <= 2 && int.TryParse(ends[0], CultureInfo.InvariantCulture, out var first)
                && int.TryParse(ends[^1], CultureInfo.InvariantCulture, out var last) && first <= last && last <= Limits.Wavelengths)
            {
                wavelengths.UnionWith(Enumerable.Range(first, last - first + 1));
            }
            else
            {
                draft.Fail(Place, $"{Findings.Quote(item)} is not a wavelength up to {Limits.Wavelengths}, nor a range such as 10-20.");
            }
        }

        return wavelengths;
    }

    public bool IsYes(Column column, string what)
    {
        var word = Text(column).ToUpperInvariant();
        var yes = word is "1" or "TRUE" or "YES" or "Y" or "X" or "WAHR" or "VRAI" or "JA" or "OUI";
        if (!yes && word is not ("" or "-" or "0" or "FALSE" or "NO" or "N" or "FALSCH" or "FAUX" or "NEIN" or "NON"))
        {
            draft.Fail(Place, $"{what} is {Findings.Quote(Text(column))}. It must be yes or no.");
        }

        return yes;
    }

    private int Use(Column column)
    {
        if (header.Has(column))
        {
            used[header[column]] = true;
        }

        return header[column];
    }

    private bool IsRecord()
    {
        if (row.Cells.AsSpan().SequenceEqual(header.Row.Cells, StringComparer.OrdinalIgnoreCase) && row.Cells.Any(cell => cell.Length > 1))
        {
            draft.Note("the header is repeated, and was skipped", $"row {row.Number}");
            return false;
        }

        if (header.HasEnds && (Text(Column.Source).Length == 0 || Text(Column.Target).Length == 0)
            && TotalWords.Contains(row.Cells.First(cell => cell.Length > 0).TrimEnd(':')))
        {
            draft.Note("rows of totals were skipped", $"row {row.Number}");
            return false;
        }

        if (row.Cells.Length > used.Length && sheet.Delimiter is { } delimiter)
        {
            draft.Fail(Place, $"the row has {row.Cells.Length} cells, but the header has {used.Length}. "
                + (delimiter == ' ' ? "Names with blanks need commas between the cells." : "Put quotes round a cell with a delimiter."));
            return false;
        }

        if (row.Cells.Length > used.Length)
        {
            draft.Note("cells under no header were not read", $"{sheet.Title} row {row.Number}");
        }

        return Array.FindIndex(row.Cells, cell => cell.Length > 0) < used.Length;
    }

    private void CheckColumn(int column)
    {
        var (name, meaning) = (header.Row[column], header.Meaning(column));
        if (used[column] || name.Length == 0)
        {
            return;
        }

        if (meaning is not (Column.Unknown or Column.Name or Column.Node) && used[header[meaning]])
        {
            draft.Fail(sheet.Origin.At(header.Row.Number),
                $"the columns {Findings.Quote(header.Row[header[meaning]])} and {Findings.Quote(name)} mean the same. "
                + "Rename or remove one.");
        }
        else
        {
            var guess = meaning == Column.Unknown && name.Length > 4 ? Spelling.Suggest(ColumnNames.Plain(name), ColumnNames.All) : "";
            draft.Note("columns were not read", guess.Length > 0 ? $"{name} ({guess.Trim()})" : name);
        }
    }
}
