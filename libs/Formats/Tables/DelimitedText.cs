using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using Waveplan.Core;

namespace Waveplan.Formats;

/// <summary>Cuts text into cells at commas, semicolons, tabs, bars or blanks.</summary>
internal static class DelimitedText
{
    private const int SampledLines = 30;

    /// <summary>The sheet with the first delimiter that shows a header, or else with the one that most lines hold.</summary>
    public static Sheet Read(Source source)
    {
        if (LineIndex.FirstLongRun(source.Utf8.Span, (byte)'\n', FileLimits.LineLength) is { } tooLong)
        {
            throw FileLimits.TooMany(source.Origin.Where(tooLong, ""), "characters in the line", FileLimits.LineLength);
        }

        var sample = source.Lines().Take(SampledLines).Select(line => line.Text).ToList();
        var candidates = "\t;,|".Select(delimiter => (Delimiter: delimiter, Lines: sample.Count(line => line.Contains(delimiter))))
            .Where(entry => entry.Lines > 0).OrderByDescending(entry => entry.Lines).ToList();
        var title = Path.GetFileNameWithoutExtension(source.Name);
        var sheets = candidates.Select(entry => new Sheet(source.Origin, title, Rows(source, entry.Delimiter), entry.Delimiter)).ToList();
        var blanks = new Sheet(source.Origin, title,
            source.Lines().Select(line => Row.Of(line.Place.Position, Words(line.Text))).OfType<Row>(), ' ');
        var byBlanks = sample.Count(line => Words(line).Length > 1);
        return sheets.Append(blanks).FirstOrDefault(sheet => sheet.Header is not null)
            ?? (sheets.Count > 0 && candidates[0].Lines >= byBlanks && !HasDecimalCommas(sample, candidates[0].Delimiter)
            ? sheets[0] : blanks);
    }

    private static string[] Words(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Whether the commas are those of lines such as <c>1 2 80,5</c>.</summary>
    private static bool HasDecimalCommas(List<string> sample, char delimiter) =>
        delimiter == ',' && sample.All(line =>
            !line.Contains(',') || (Words(line) is [_, _, var last] && last.AsSpan().Count(',') == line.AsSpan().Count(',')));

    private static IEnumerable<Row> Rows(Source source, char delimiter)
    {
        var openQuote = false;
        using var parser = new CsvParser(source.OpenText(), new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{delimiter}",
            TrimOptions = TrimOptions.Trim,
            IgnoreBlankLines = false,
            MaxFieldSize = FileLimits.LineLength,
            BadDataFound = bad => openQuote |= bad.Field.TrimStart().StartsWith('"') && bad.Field.AsSpan().Count('"') % 2 == 1,
        });
        for (var line = 1; Next(parser, source, line) is { } cells; line = parser.RawRow + 1)
        {
            if (openQuote && (parser.RawRow > line || parser.RawRecord.AsSpan().Count('"') % 2 == 1))
            {
                throw UnclosedQuote(source, line);
            }

            openQuote = false;
            if (Row.Of(line, cells) is { } row && !IsComment(row))
            {
                yield return row;
            }
        }
    }

    /// <summary>A row such as <c>#1,A,B</c> is data, and <c># from,to</c> may be a header.</summary>
    private static bool IsComment(Row row) => row.Cells is [['#', ..]] || (row[0] is ['#', ' ' or '#', ..] && Header.Of(row) is null);

    private static string[]? Next(CsvParser parser, Source source, int line)
    {
        try
        {
            return parser.Read() ? parser.Record : null;
        }
        catch (CsvHelperException)
        {
            throw UnclosedQuote(source, line);
        }
    }

    private static InvalidInputException UnclosedQuote(Source source, int line) =>
        new(source.Origin.Where(line, ""), "a double quote opens a cell, and none closes it.");
}
