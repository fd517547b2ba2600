namespace Waveplan.Formats;

/// <summary>A row that holds something. Its cells are trimmed, and empty ones at its end are gone.</summary>
/// <param name="Number">The line or row, counting from 1.</param>
/// <param name="Cells">The cells as text.</param>
/// <param name="Numeric">Which cells a workbook stores as numbers, so that their point is surely a decimal point.</param>
internal sealed record Row(int Number, string[] Cells, bool[]? Numeric = null)
{
    /// <summary>The cell in a column; empty where the row has none.</summary>
    public string this[int column] => (uint)column < Cells.Length ? Cells[column] : "";

    /// <summary>The row with these cells, or null if all are empty.</summary>
    public static Row? Of(int number, string[] cells, bool[]? numeric = null)
    {
        var length = 0;
        for (var i = 0; i < cells.Length; i++)
        {
            cells[i] = SpreadsheetText.Unguard(cells[i].Trim().Trim('\u200B', '\uFEFF'));
            length = cells[i].Length > 0 ? i + 1 : length;
        }

        return length == 0 ? null : new Row(number, length == cells.Length ? cells : cells[..length], numeric);
    }
}

/// <summary>A sheet of a workbook, or a text file cut into cells.</summary>
/// <param name="origin">Names the sheet's rows in messages.</param>
/// <param name="title">The sheet's name, or the file's.</param>
/// <param name="rows">The rows, which can be gone through more than once.</param>
/// <param name="delimiter">What parts the cells of a text file.</param>
internal sealed class Sheet(Origin origin, string title, IEnumerable<Row> rows, char? delimiter = null)
{
    private readonly Lazy<Header?> header = new(() => Header.Find(rows));

    public Origin Origin => origin;

    public string Title => title;

    public IEnumerable<Row> Rows => rows;

    public char? Delimiter => delimiter;

    public Header? Header => header.Value;
}
