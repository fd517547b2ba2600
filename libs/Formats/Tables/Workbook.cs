using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Waveplan.Core;

namespace Waveplan.Formats;

/// <summary>Reads the sheets of an Excel workbook, old or new. A formula gives the value that was saved with it.</summary>
internal static class Workbook
{
    private const int MostParts = 10_000;

    /// <summary>The reader hands over every cell of a sheet's rectangle, so even empty ones take time.</summary>
    private const int MostCellsWithEmpty = 100_000_000;

    public static bool Recognises(ReadOnlySpan<byte> content) => IsZip(content) || content is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static List<Sheet> Read(InputFile file)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            if (IsZip(file.Content.Span))
            {
                CheckPackage(file);
            }

            using var reader = ExcelReaderFactory.CreateReader(Source.StreamOf(file.Content));
            List<Sheet> sheets = [];
            var budget = (Filled: (long)FileLimits.WorkbookCells, All: (long)MostCellsWithEmpty);
            do
            {
                var origin = new Origin($"{file.Name}[{reader.Name}]");
                sheets.Add(new Sheet(origin, reader.Name ?? "", Rows(reader, origin, ref budget)));
            }
            while (reader.NextResult());

            return sheets;
        }
        catch (Exception damage) when (damage is not InvalidInputException)
        {
            // The library answers a damaged file with exceptions of every kind.
            throw new InvalidInputException(file.Name, damage is ExcelDataReader.Exceptions.InvalidPasswordException
                ? "the workbook has a password. Save it without one."
                : "the file starts like an Excel workbook, but is damaged, cut short or something else.");
        }
    }

    private static bool IsZip(ReadOnlySpan<byte> content) => content.StartsWith("PK\u0003\u0004"u8);

    /// <summary>A part never unpacks to more than its stated size, so the stated sizes are enough to check.</summary>
    private static void CheckPackage(InputFile file)
    {
        using var package = new ZipArchive(Source.StreamOf(file.Content));
        if (package.Entries.Count > MostParts)
        {
            throw FileLimits.TooMany(file.Name, "parts in the workbook", MostParts);
        }

        if (package.Entries.Sum(part => (double)part.Length) > FileLimits.UnpackedBytes)
        {
            throw new InvalidInputException(file.Name, $"the workbook unpacks to more than the limit of {FileLimits.UnpackedBytes >> 20} MB.");
        }

        if (!package.Entries.Any(part => part.Name.StartsWith("workbook.", StringComparison.OrdinalIgnoreCase)))
        {
            throw new InvalidInputException(file.Name,
                "the file is a zip archive, but no Excel workbook. Unpack it, or save it as .xlsx or CSV.");
        }
    }

    private static List<Row> Rows(IExcelDataReader reader, Origin origin, ref (long Filled, long All) budget)
    {
        List<Row> rows = [];
        if ((budget.All -= (long)reader.RowCount * Math.Max(1, reader.FieldCount)) < 0)
        {
            throw FileLimits.TooMany(origin.Name, "cells, empty ones included,", MostCellsWithEmpty);
        }

        for (var number = 1; reader.Read(); number++)
        {
            var length = reader.FieldCount;
            while (length > 0 && reader.IsDBNull(length - 1) && reader.GetCellError(length - 1) is null)
            {
                length--;
            }

            if ((budget.Filled -= length) < 0)
            {
                throw FileLimits.TooMany(origin.Where(number, ""), "cells", FileLimits.WorkbookCells);
            }

            if (length > 0 && ReadRow(reader, number, length) is { } row)
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    private static Row? ReadRow(IExcelDataReader reader, int number, int length)
    {
        var (cells, numeric) = (new string[length], new bool[length]);
        for (var column = 0; column < length; column++)
        {
            var value = reader.GetValue(column);
            numeric[column] = value is double or int;
            cells[column] = reader.GetCellError(column) is { } error ? $"#{error}!"
                : value is DateTime date ? date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
                : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        }

        return Row.Of(number, cells, numeric);
    }
}
