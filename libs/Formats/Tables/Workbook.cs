using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Waveplan.Core;

namespace Waveplan.Formats;

/// <summary>
/// An Excel workbook, old or new. A row is read when it is first asked for, so that a limit stops the reading early.
/// A formula gives the value that was saved with it.
/// </summary>
internal sealed class Workbook : IDisposable
{
    private const int MostParts = 10_000;
    private const int MostSheets = 256;

    /// <summary>
    /// All that the old format can address. The library would walk every row that a damaged sheet claims, billions of them.
    /// </summary>
    private const int MostOldRows = 65_536;

    /// <summary>The library hands over every cell of a sheet's rectangle, so even empty ones take time.</summary>
    private const int MostCellsWithEmpty = 100_000_000;

    private readonly string name;
    private readonly IExcelDataReader reader;
    private readonly List<Sheet> sheets = [];

    /// <summary>The sheet that the library stands in, and how many of its rows it has passed.</summary>
    private (int Sheet, int Row) cursor;
    private long cells;
    private long cellsWithEmpty;

    public Workbook(InputFile file)
    {
        name = file.Name;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        reader = Guarded(() => Open(file));
        do
        {
            var title = Guarded(() => reader.Name) ?? "";
            var origin = new Origin($"{name}[{title}]");
            if (!IsZip(file.Content.Span) && Guarded(() => reader.RowCount) > MostOldRows)
            {
                throw new InvalidInputException(
                    origin.Name, "the sheet claims more rows than an .xls file can hold, so the file is damaged.");
            }

            sheets.Add(sheets.Count < MostSheets
                ? new Sheet(origin, title, Rows(new SheetRows(cursor.Sheet++, origin)))
                : throw FileLimits.TooMany(name, "sheets", MostSheets));
        }
        while (Guarded(reader.NextResult));
    }

    public IReadOnlyList<Sheet> Sheets => sheets;

    public static bool Recognises(ReadOnlySpan<byte> content) => IsZip(content) || content is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public void Dispose() => reader.Dispose();

    private static bool IsZip(ReadOnlySpan<byte> content) => content.StartsWith("PK\u0003\u0004"u8);

    private static IExcelDataReader Open(InputFile file)
    {
        var isZip = IsZip(file.Content.Span);
        if (isZip)
        {
            CheckPackage(file);
        }

        return ExcelReaderFactory.CreateReader(Source.StreamOf(file.Content), new ExcelReaderConfiguration { SinglePassMode = isZip });
    }

    /// <summary>A part never unpacks to more than its stated size, so the stated sizes are enough to check.</summary>
    private static void CheckPackage(InputFile file)
    {
        using var package = new ZipArchive(Source.StreamOf(file.Content));
        if (package.Entries.Count > MostParts)
        {
            throw FileLimits.TooMany(file.Name, "parts in the workbook", MostParts);
        }

        var fault = package.Entries.Sum(part => (double)part.Length) > FileLimits.UnpackedBytes
            ? $"the workbook unpacks to more than the limit of {FileLimits.UnpackedBytes >> 20} MB."
            : package.Entries.Any(part => part.Name.StartsWith("workbook.", StringComparison.OrdinalIgnoreCase)) ? null
            : "the file is a zip archive, but no Excel workbook. Unpack it, or save it as .xlsx or CSV.";
        if (fault is not null)
        {
            throw new InvalidInputException(file.Name, fault);
        }
    }

    /// <summary>The library answers a damaged file with exceptions of every kind.</summary>
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception damage) when (damage is not InvalidInputException)
        {
            throw new InvalidInputException(name, damage is InvalidPasswordException
                ? "the workbook has a password. Save it without one."
                : "the file starts like an Excel workbook, but is damaged, cut short or something else.");
        }
    }

    private IEnumerable<Row> Rows(SheetRows sheet)
    {
        Func<bool> fetch = () => Fetch(sheet);
        for (var i = 0; i < sheet.Read.Count || (!sheet.HasEnded && Guarded(fetch)); i++)
        {
            yield return sheet.Read[i];
        }
    }

    /// <summary>Adds the sheet's next row that holds something, if there is one.</summary>
    private bool Fetch(SheetRows sheet)
    {
        if (cursor.Sheet > sheet.Index)
        {
            reader.Reset();
            cursor = default;
        }

        for (; cursor.Sheet < sheet.Index; cursor = (cursor.Sheet + 1, 0))
        {
            reader.NextResult();
        }

        var last = sheet.Read.Count > 0 ? sheet.Read[^1].Number : 0;
        while (reader.Read())
        {
            if ((cellsWithEmpty += 1 + reader.FieldCount) > MostCellsWithEmpty)
            {
                throw FileLimits.TooMany(sheet.Origin.Name, "cells, empty ones included,", MostCellsWithEmpty);
            }

            if (++cursor.Row > last && ReadRow(sheet.Origin) is { } row)
            {
                sheet.Read.Add(row);
                return true;
            }
        }

        sheet.HasEnded = true;
        return false;
    }

    private Row? ReadRow(Origin origin)
    {
        var length = reader.FieldCount;
        while (length > 0 && reader.IsDBNull(length - 1) && reader.GetCellError(length - 1) is null)
        {
            length--;
        }

        if ((cells += length) > FileLimits.WorkbookCells)
        {
            throw FileLimits.TooMany(origin.Where(cursor.Row, ""), "cells", FileLimits.WorkbookCells);
        }

        var (texts, numeric) = (new string[length], new bool[length]);
        for (var column = 0; column < length; column++)
        {
            var value = reader.GetValue(column);
            numeric[column] = value is double or int;
            texts[column] = reader.GetCellError(column) is { } error ? $"#{error}!"
                : value is DateTime date ? date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
                : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        }

        return Row.Of(cursor.Row, texts, numeric);
    }

    private sealed record SheetRows(int Index, Origin Origin)
    {
        public List<Row> Read { get; } = [];

        public bool HasEnded { get; set; }
    }
}
