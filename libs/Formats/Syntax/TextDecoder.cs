using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Waveplan.Core;

namespace Waveplan.Formats;

/// <summary>Brings text in any usual encoding to UTF-8, so that no format has to know of encodings.</summary>
internal static partial class TextDecoder
{
    private const int SniffedBytes = 512;
    private const int MostStrays = 10_000;

    public static ReadOnlyMemory<byte> ToUtf8(InputFile file, string? codePage, Findings findings)
    {
        var chosen = codePage is null ? null
            : Named(codePage)
            ?? throw new InvalidInputException("encoding", $"{Findings.Quote(codePage)} is not known. Try a name such as windows-1250.");
        var text = file.Content;
        if (WideEncoding(text.Span) is { } wide)
        {
            text = Recode(wide, text);
        }

        var marked = text.Span.StartsWith("\uFEFF"u8);
        while (text.Span.StartsWith("\uFEFF"u8))
        {
            text = text["\uFEFF"u8.Length..];
        }

        // DOS programs end a file with Ctrl-Z, and some exports pad it with zeros.
        text = text.TrimEnd("\u001A\0"u8);
        if (text.Span.Contains((byte)0))
        {
            throw new InvalidInputException(file.Name, text.Span.StartsWith<byte>([0x1F, 0x8B])
                ? "the file is packed with gzip. Unpack it first."
                : "the file is neither text nor an Excel workbook.");
        }

        if (!Utf8.IsValid(text.Span))
        {
            text = (chosen ?? (marked ? null : Declared(text.Span))) is { } known ? Recode(known, text) : Guess(file.Name, text, findings);
        }

        return WithoutFences(text.Span.Contains((byte)'\r') && !text.Span.Contains((byte)'\n') ? WithLineFeeds(text.ToArray()) : text);
    }

    /// <summary>UTF-16 or UTF-32, known by its byte-order mark or by the zeros beside its first letters.</summary>
    private static Encoding? WideEncoding(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, not 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, 0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private static Encoding? Declared(ReadOnlySpan<byte> bytes) =>
        XmlDeclaration().Match(Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, SniffedBytes)])) is { Success: true } match
        && Named(match.Groups[1].Value) is { } encoding and not (UTF8Encoding or UnicodeEncoding or UTF32Encoding or ASCIIEncoding)
        ? encoding : null;

    /// <summary>Reads Windows-1252. Where most letters beyond ASCII are UTF-8, only the stray bytes among them are read so.</summary>
    private static ReadOnlyMemory<byte> Guess(string name, ReadOnlyMemory<byte> text, Findings findings)
    {
        var (first, strays, sound) = (-1, 0, 0);
        for (int at = 0, length; text.Span[at..].IndexOfAnyExceptInRange<byte>(0, 0x7F) is >= 0 and var ascii
            && strays < MostStrays; at += length)
        {
            at += ascii;
            var isSound = Rune.DecodeFromUtf8(text.Span[at..], out _, out length) == OperationStatus.Done;
            (first, strays, sound) = isSound ? (first, strays, sound + 1) : (first < 0 ? at : first, strays + 1, sound);
        }

        var isMixed = sound >= strays && strays < MostStrays;
        findings.FileName = name;
        findings.Note($"line {text.Span[..first].Count((byte)'\n') + 1} is not UTF-8, so {(isMixed ? "such bytes were" : "the file was")} "
            + "read as Windows-1252. If names look wrong, give the code page with --encoding");
        var western = Named("windows-1252") ?? Encoding.Latin1;
        return isMixed ? MendStrays(text.Span, western) : Recode(western, text);
    }

    private static ReadOnlyMemory<byte> MendStrays(ReadOnlySpan<byte> text, Encoding strays)
    {
        var mended = new ArrayBufferWriter<byte>(text.Length + (MostStrays * 9));
        for (int length; !text.IsEmpty; text = text[length..])
        {
            var isSound = Rune.DecodeFromUtf8(text, out _, out length) == OperationStatus.Done;
            mended.Write(isSound ? text[..length] : Encoding.UTF8.GetBytes(strays.GetString(text[..length])));
        }

        return mended.WrittenMemory;
    }

    /// <summary>Text that was copied from a chat or a wiki may stand between code fences. The line numbers stay.</summary>
    private static ReadOnlyMemory<byte> WithoutFences(ReadOnlyMemory<byte> text) =>
        text.Span.StartsWith("```"u8) && text.Span.IndexOf((byte)'\n') is > 0 and var start && text.Span.LastIndexOf("```"u8) is var end
            && end > start
            ? text[start..end] : text;

    private static Encoding? Named(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    private static ReadOnlyMemory<byte> Recode(Encoding encoding, ReadOnlyMemory<byte> bytes)
    {
        using var utf8 = Encoding.CreateTranscodingStream(Source.StreamOf(bytes), encoding, Encoding.UTF8);
        var result = new MemoryStream(bytes.Length + (bytes.Length / 16));
        utf8.CopyTo(result);
        return result.GetBuffer().AsMemory(0, (int)result.Length);
    }

    private static byte[] WithLineFeeds(byte[] text)
    {
        text.AsSpan().Replace((byte)'\r', (byte)'\n');
        return text;
    }

    [GeneratedRegex("""^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)["']""")]
    private static partial Regex XmlDeclaration();
}
