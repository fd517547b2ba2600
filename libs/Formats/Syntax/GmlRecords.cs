using System.Buffers;
using System.Net;
using System.Text;
using Waveplan.Core;

namespace Waveplan.Formats;

/// <summary>Streams GML: keys, each with a number, a text in quotes, or a list of more keys in square brackets.</summary>
internal sealed class GmlRecords(Source source)
{
    private static readonly SearchValues<byte> WordEnds = SearchValues.Create(" \t\r\n[]\""u8);

    private int position;
    private int line = 1;
    private int parts;

    private enum Token
    {
        End,
        Open,
        Close,
        Word,
        Text,
    }

    /// <summary>Each entry of each graph. A plain value is the entry's text; in a list, plain values are attributes.</summary>
    public IEnumerable<Element> Read()
    {
        while (NextKey(null) is { } top)
        {
            if (!top.Is("graph"))
            {
                ReadValue(top, depth: 1);
                continue;
            }

            if (Next().Kind != Token.Open)
            {
                throw Fault("\"graph\" must be followed by [.");
            }

            while (NextKey(top) is { } entry)
            {
                parts = 0;
                ReadValue(entry, depth: 2);
                yield return entry;
            }
        }
    }

    /// <summary>The next key in a list; null at the list's end.</summary>
    private Element? NextKey(Element? list) => (Next(), list) switch
    {
        ((Token.End, _), null) or ((Token.Close, _), not null) => null,
        ((Token.End, _), { } open) =>
            throw new InvalidInputException(open.Place.ToString(), "this [ is never closed. The file seems to be cut short."),
        ((Token.Word, var key), _) when char.IsLetter(key[0]) || key[0] == '_' => new Element(key, source.Origin.At(line), list),
        var ((_, found), _) => throw Fault($"a key was expected, not {Findings.Quote(found)}. A value with blanks needs double quotes."),
    };

    /// <summary>Reads a key's value, and says whether it was a list.</summary>
    private bool ReadValue(Element entry, int depth)
    {
        var (kind, text) = Next();
        if (kind != Token.Open)
        {
            entry.Text = kind is Token.Word or Token.Text ? text
                : throw Fault($"{Findings.Quote(entry.Name)} has no value.{(kind == Token.End ? " The file seems to be cut short." : "")}");
            return false;
        }

        if (depth > FileLimits.Nesting)
        {
            throw FileLimits.TooDeep(entry.Place.ToString());
        }

        while (NextKey(entry) is { } part)
        {
            if (++parts > FileLimits.RecordParts)
            {
                throw FileLimits.TooMany(part.Place.ToString(), "parts in one record", FileLimits.RecordParts);
            }

            if (ReadValue(part, depth + 1))
            {
                entry.Add(part);
            }
            else
            {
                entry.Add(part.Name, part.Text);
            }
        }

        return true;
    }

    private (Token Kind, string Text) Next()
    {
        var rest = SkipBlanksAndComments();
        switch (rest)
        {
            case []:
                return (Token.End, "");
            case [(byte)'[' or (byte)']', ..]:
                position++;
                return rest[0] == '[' ? (Token.Open, "[") : (Token.Close, "]");
            case [(byte)'"', .. var after]:
                var quoted = after.IndexOf((byte)'"') is >= 0 and var end
                    ? after[..end] : throw Fault("a double quote opens a text, and none closes it.");
                position += quoted.Length + 2;
                line += quoted.Count((byte)'\n');
                return (Token.Text, WebUtility.HtmlDecode(Encoding.UTF8.GetString(quoted)).Trim());
            default:
                var word = rest.IndexOfAny(WordEnds) is >= 0 and var length ? rest[..length] : rest;
                position += word.Length;
                return (Token.Word, Encoding.UTF8.GetString(word));
        }
    }

    private ReadOnlySpan<byte> SkipBlanksAndComments()
    {
        var text = source.Utf8.Span;
        for (var inComment = false; position < text.Length; position++)
        {
            inComment = text[position] == '#' || (inComment && text[position] != '\n');
            if (!inComment && !" \t\r\n"u8.Contains(text[position]))
            {
                break;
            }

            line += text[position] == '\n' ? 1 : 0;
        }

        return text[position..];
    }

    private InvalidInputException Fault(string message) => new(source.Origin.Where(line, ""), message);
}
