using System.Runtime.InteropServices;
using System.Text;
using Waveplan.Core;

namespace Waveplan.Formats;

/// <summary>One input file, in each of the views that formats look at. A view is made once, and only when asked for.</summary>
internal sealed class Source : IDisposable
{
    private const int HeadBytes = 1 << 14;

    private readonly Workbook? workbook;
    private string? head;
    private IReadOnlyList<Sheet>? sheets;

    public Source(InputFile file, string? encoding, Findings findings, int mostBytes = FileLimits.Bytes)
    {
        Origin = new Origin(file.Name);
        if (file.Content.Length > mostBytes)
        {
            throw FileLimits.TooLarge(Name, mostBytes);
        }

        if (Workbook.Recognises(file.Content.Span))
        {
            workbook = new Workbook(file);
            return;
        }

        Utf8 = TextDecoder.ToUtf8(file, encoding, findings);
        var text = Utf8.Span.TrimStart(" \t\r\n"u8);
        if (text.IsEmpty)
        {
            throw new InvalidInputException(Name, "the file is empty.");
        }

        IsXml = text[0] == '<';
        Json = JsonText.Recognises(text) ? new JsonText(Name, Utf8) : null;
    }

    public string Name => Origin.Name;

    /// <summary>Names places by their line.</summary>
    public Origin Origin { get; }

    /// <summary>The text, whatever its encoding was, with lines that end in a line feed. Empty for a workbook.</summary>
    public ReadOnlyMemory<byte> Utf8 { get; }

    public JsonText? Json { get; }

    public JsonPart JsonRoot => Json is { } json ? new JsonPart(json, json.Tree) : default;

    public bool IsXml { get; }

    /// <summary>The name of the root element; empty if the file is not XML.</summary>
    public string XmlRoot => field ??= IsXml ? XmlRecords.Read(this, _ => false).First().Name : "";

    public bool IsWorkbook => workbook is not null;

    public bool IsPlainText => Json is null && !IsXml && !IsWorkbook;

    /// <summary>The start of the text.</summary>
    public string Head => head ??= Encoding.UTF8.GetString(Utf8.Span[..Math.Min(Utf8.Length, HeadBytes)]);

    /// <summary>The sheets of a workbook, or plain text as one sheet.</summary>
    public IReadOnlyList<Sheet> Sheets => sheets ??= workbook?.Sheets ?? (IsPlainText ? [DelimitedText.Read(this)] : []);

    public static MemoryStream StreamOf(ReadOnlyMemory<byte> bytes) =>
        MemoryMarshal.TryGetArray(bytes, out var segment) && segment.Array is { } array
        ? new MemoryStream(array, segment.Offset, segment.Count, writable: false)
        : new MemoryStream(bytes.ToArray());

    public StreamReader OpenText() => new(StreamOf(Utf8), Encoding.UTF8, detectEncodingFromByteOrderMarks: false);

    /// <summary>The lines that hold something, trimmed, and without comments: those run from a <c>#</c> that starts a word.</summary>
    public IEnumerable<(Place Place, string Text)> Lines()
    {
        for (var (start, number) = (0, 1); start < Utf8.Length; number++)
        {
            var length = Utf8.Span[start..].IndexOf((byte)'\n') is >= 0 and var end ? end : Utf8.Length - start;
            if (length > FileLimits.LineLength)
            {
                throw FileLimits.TooMany(Origin.Where(number, ""), "characters in the line", FileLimits.LineLength);
            }

            var text = WithoutComment(Encoding.UTF8.GetString(Utf8.Span.Slice(start, length))).Trim();
            start += length + 1;
            if (text.Length > 0)
            {
                yield return (Origin.At(number), text);
            }
        }
    }

    public void Dispose()
    {
        Json?.Dispose();
        workbook?.Dispose();
    }

    private static string WithoutComment(string line)
    {
        var mark = line.IndexOf('#');
        while (mark > 0 && !char.IsWhiteSpace(line[mark - 1]))
        {
            mark = line.IndexOf('#', mark + 1);
        }

        return mark < 0 ? line : line[..mark];
    }
}
