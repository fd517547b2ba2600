using System.Globalization;
using System.Text.RegularExpressions;

namespace Waveplan.Formats;

/// <summary>
/// Reads a sheet's numbers with a decimal point or comma, and with or without marks between thousands. A cell such as <c>1,234</c>
/// follows the sheet's other numbers, and is an error if they do not tell.
/// </summary>
internal sealed partial class CellNumbers(Sheet sheet, Draft draft)
{
    private readonly Lazy<char?> decimalMark = new(() => MarkOf(sheet));

    /// <summary>Whether the text is a number, however its marks are meant.</summary>
    public static bool IsNumber(string text) => text.Length > 0 && (Parse(text, '.') ?? Parse(text, ',')) is not null;

    /// <summary>The number in a cell. Null for an empty cell, and after an error.</summary>
    /// <param name="row">The row.</param>
    /// <param name="column">The cell's column.</param>
    /// <param name="what">What messages call the value.</param>
    /// <param name="isSmall">Whether the value, such as a latitude, cannot reach a thousand.</param>
    /// <param name="text">The part of the cell to read, if not all.</param>
    public double? Read(Row row, int column, string what, bool isSmall = false, string? text = null)
    {
        text ??= row[column];
        if (int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var plain))
        {
            return plain;
        }

        if (text is "" or "-" || text.ToUpperInvariant() is "N/A" or "NA" or "NULL")
        {
            return null;
        }

        var (withPoint, withComma) = (Parse(text, '.'), row.Numeric?[column] == true ? null : Parse(text, ','));
        if (withPoint is null && withComma is null)
        {
            return Fail(row, $"{what} is {Findings.Quote(row[column])}, which is not a number.");
        }

        if (withPoint is null || withComma is null || withPoint == withComma)
        {
            return withPoint ?? withComma;
        }

        var own = text.Contains('.') ? '.' : ',';
        return (isSmall ? own : decimalMark.Value ?? (own == '.' && sheet.Delimiter != ';' ? own : null)) switch
        {
            '.' => withPoint,
            ',' => withComma,
            _ => Fail(row, $"{what} is {Findings.Quote(text)}, which may mean {withPoint} or {withComma}. "
                + "Write it without a mark between thousands, or with more or fewer than three decimals."),
        };
    }

    /// <summary>A length in kilometres. A unit in the cell, as in <c>800 m</c>, outranks the column's.</summary>
    public double? Length(Row row, int column, string what, double columnKm = 1)
    {
        var (digits, unit) = SplitUnit(row[column]);
        var km = unit.Length > 0 && digits.Length > 0 ? ColumnNames.Kilometres(unit) : null;
        var length = Read(row, column, what, text: km is null ? null : digits);
        return length is { } value && (km ?? columnKm) is not 1 and var scale ? Math.Round(value * scale, 9) : length;
    }

    /// <summary>A volume as it stands, or in Gb/s if the cell has a unit, as in <c>400G</c> or <c>1.2 Tb/s</c>.</summary>
    public double? Volume(Row row, int column)
    {
        if (WithRate().Match(row[column]) is not { Success: true, Groups: var parts })
        {
            return Read(row, column, "the volume");
        }

        draft.NoteOnTraffic("volumes with a unit were turned into Gb/s, which is then the unit of --rate");
        var scale = char.ToUpperInvariant(parts[2].Value[0]) switch { 'M' => 1e-3, 'G' => 1, _ => 1e3 };
        return Read(row, column, "the volume", text: parts[1].Value) is { } value ? Math.Round(value * scale, 9) : null;
    }

    public int? Whole(Row row, int column, string what) => Read(row, column, what) is not { } value ? null
        : value == (int)value ? (int)value
        : (int?)Fail(row,
            $"{what} is {Findings.Quote(row[column])}. It must be {(double.IsInteger(value) ? "smaller" : "a whole number")}.");

    private static (string Digits, string Unit) SplitUnit(string text)
    {
        var end = text.Length;
        while (end > 0 && char.IsAsciiLetter(text[end - 1]))
        {
            end--;
        }

        return (text[..end].TrimEnd(), text[end..]);
    }

    private static double? Parse(string text, char mark)
    {
        if (text.AsSpan().ContainsAnyExceptInRange('0', '9'))
        {
            text = text.Replace('\u2212', '-');
            if (Grouped().IsMatch(text) && text.Skip(1).First(letter => !char.IsAsciiDigit(letter)) is var thousands && thousands != mark)
            {
                text = text.Replace($"{thousands}", "");
            }

            if (text.Contains(mark == '.' ? ',' : '.'))
            {
                return null;
            }
        }

        return double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value) ? value : null;
    }

    /// <summary>The decimal mark of the cells that can be read in only one way; null if there are none, or if they disagree.</summary>
    private static char? MarkOf(Sheet sheet)
    {
        var header = sheet.Header;
        var marks = sheet.Rows.SelectMany(row => row.Cells.Where((_, column) => row.Numeric?[column] != true && HoldsNumbers(column)))
            .Select(cell => SplitUnit(cell).Digits).Select(cell => (Parse(cell, '.'), Parse(cell, ',')) switch
            {
                (not null, null) => '.',
                (null, not null) => ',',
                _ => (char?)null,
            });
        return marks.OfType<char>().Distinct().Take(2).ToList() is [var only] ? only : null;

        bool HoldsNumbers(int column) =>
            header is null ? column >= 2 : header.IsMatrix || (column < header.Row.Cells.Length && header.Meaning(column)
            is Column.Length or Column.Reach or Column.Volume or Column.Count
            or Column.Latitude or Column.Longitude or Column.X or Column.Y);
    }

    private double? Fail(Row row, string message)
    {
        draft.Fail(sheet.Origin.At(row.Number), message);
        return null;
    }

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}([., '\u00A0\u202F\u2019])[0-9]{3}(\1[0-9]{3})*([.,][0-9]+)?$")]
    private static partial Regex Grouped();

    /// <summary>A capital B would be bytes.</summary>
    [GeneratedRegex(@"^([0-9][0-9.,]{0,20}) ?([MGTmgt])(?:b(?:it)?(?:/s|ps)?|b?E)?$")]
    private static partial Regex WithRate();
}
