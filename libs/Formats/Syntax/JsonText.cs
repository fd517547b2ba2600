using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Waveplan.Core;

namespace Waveplan.Formats;

/// <summary>Well-formed JSON, with an outline of its first keys. A position in it is a byte offset.</summary>
internal sealed class JsonText : Origin, IDisposable
{
    private const int OutlineDepth = 2;
    private const int MostOutlined = 1_000;

    private readonly HashSet<string> outline = [];
    private readonly List<string> rootKeys = [];
    private long tokens;
    private JsonDocument? document;
    private LineIndex? lines;

    /// <exception cref="InvalidInputException">The text is not JSON.</exception>
    public JsonText(string name, ReadOnlyMemory<byte> utf8) : base(name)
    {
        Utf8 = utf8;
        var reader = ReaderAt(0);
        try
        {
            Scan(ref reader);
        }
        catch (JsonException fault)
        {
            throw new InvalidInputException($"{Name}:{fault.LineNumber + 1}", Explain(fault));
        }
        catch (InvalidOperationException)
        {
            throw new InvalidInputException(Where((int)reader.TokenStartIndex, ""), "a \\u escape is half of a character.");
        }
    }

    public ReadOnlyMemory<byte> Utf8 { get; }

    public IReadOnlyList<string> RootKeys => rootKeys;

    /// <summary>The whole text as a tree.</summary>
    public JsonElement Tree =>
        (document ??= tokens > FileLimits.JsonTokens ? throw TooManyTokens() : JsonDocument.Parse(Utf8, AsTree)).RootElement;

    private static JsonDocumentOptions AsTree => new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    private static JsonReaderOptions Lenient =>
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = FileLimits.Nesting + 2 };

    public static bool Recognises(ReadOnlySpan<byte> text) =>
        text is [(byte)'{', ..] or [(byte)'/', (byte)'/' or (byte)'*', ..]
        || (text[0] == '[' && text[1..].TrimStart(" \t\r\n"u8) is [] or [(byte)'{' or (byte)'[' or (byte)']' or (byte)'"', ..]);

    /// <summary>A key without the YANG module that may stand before it.</summary>
    public static ReadOnlySpan<char> Local(string key) => key.AsSpan(key.LastIndexOf(':') + 1);

    /// <summary>
    /// Whether the root has a key, or with <c>a/b</c> whether its value or the first in its list has one. Modules are ignored.
    /// </summary>
    public bool Has(string path) => outline.Contains(path);

    public Utf8JsonReader ReaderAt(int position) => new(Utf8.Span[position..], Lenient);

    public override string Where(int position, string field) =>
        $"{Name}:{(lines ??= new LineIndex(Utf8)).LineAt(position + (field.Length == 0 ? 0 : Find(position, field)))}";

    public void Dispose() => document?.Dispose();

    /// <summary>Checks the syntax and the limits, so that a file past one is refused before anything is built from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scan(ref Utf8JsonReader reader)
    {
        // For each depth, the key of the value that is open there, and how many objects it has listed.
        Span<Range> keys = stackalloc Range[FileLimits.Nesting + 1];
        Span<int> objects = stackalloc int[FileLimits.Nesting + 1];
        var followsKey = false;
        while (reader.Read())
        {
            var (depth, start) = (reader.CurrentDepth, (int)reader.TokenStartIndex);
            if (depth >= FileLimits.Nesting)
            {
                throw FileLimits.TooDeep(Where(start, ""));
            }

            // Native files are streamed, and never held as a tree.
            if (++tokens == FileLimits.JsonTokens + 1 && !Has("network") && !Has("demands") && !NativeFormat.IsPlan(this))
            {
                throw TooManyTokens();
            }

            if (reader.ValueIsEscaped)
            {
                _ = reader.GetString();
            }

            if (reader.TokenType == JsonTokenType.PropertyName)
            {
                (keys[depth], objects[depth]) = ((start + 1)..(start + 1 + reader.ValueSpan.Length), 0);
                if (depth <= OutlineDepth || (depth == OutlineDepth + 1 && objects[1] == 1))
                {
                    Outline(ref reader);
                }
            }
            else if (reader.TokenType == JsonTokenType.StartObject && depth > 1 && !followsKey && ++objects[depth - 1] > Limits.Nodes)
            {
                CheckList(Utf8.Span[keys[depth - 1]], objects[depth - 1], start);
            }

            followsKey = reader.TokenType == JsonTokenType.PropertyName;
        }
    }

    private void Outline(ref Utf8JsonReader reader)
    {
        if (outline.Count >= MostOutlined || rootKeys.Count >= MostOutlined)
        {
            return;
        }

        var key = reader.GetString() ?? "";
        if (reader.CurrentDepth == 1)
        {
            rootKeys.Add(key);
            outline.Add(Local(key).ToString());
        }
        else if (rootKeys.Count > 0)
        {
            outline.Add($"{Local(rootKeys[^1])}/{Local(key)}");
        }
    }

    private void CheckList(ReadOnlySpan<byte> key, int count, int position)
    {
        key = key[(key.LastIndexOf((byte)':') + 1)..];
        var (what, most) = key.SequenceEqual("nodes"u8) || key.SequenceEqual("node"u8) ? ("nodes", Limits.Nodes)
            : key.SequenceEqual("links"u8) || key.SequenceEqual("link"u8) || key.SequenceEqual("edges"u8)
                ? ("link records", 2 * Limits.Links)
            : key.SequenceEqual("demands"u8) || key.SequenceEqual("path-request"u8) ? ("demands", Limits.Lightpaths)
            : ("records in one list", FileLimits.JsonRecords);
        if (count > most)
        {
            throw FileLimits.TooMany(Where(position, ""), what, most);
        }
    }

    private InvalidInputException TooManyTokens() => FileLimits.TooMany(Name, "names and values", FileLimits.JsonTokens);

    private string Explain(JsonException fault) => EndsEarly() ? "the JSON ends in the middle. The file seems to be cut short."
        : $"this is not valid JSON: {fault.Message.Split(" LineNumber:")[0]}"
            + (fault.Message is ['\'', 'N' or 'I', '\'', ..] ? " JSON has no NaN, None or Infinity. Write null for a missing value." : "");

    /// <summary>Whether more text could have made the JSON whole.</summary>
    private bool EndsEarly()
    {
        var reader = new Utf8JsonReader(Utf8.Span.TrimEnd(" \r\n"u8), isFinalBlock: false, new JsonReaderState(Lenient));
        try
        {
            while (reader.Read())
            {
            }

            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    /// <summary>How far from a value's start the deepest part of a path lies that it has.</summary>
    private int Find(int position, string path)
    {
        var reader = ReaderAt(position);
        reader.Read();
        var found = 0;
        foreach (var step in path.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries))
        {
            if (!Enter(ref reader, step))
            {
                break;
            }

            found = (int)reader.TokenStartIndex;
        }

        return found;
    }

    /// <summary>Moves from the start of a list or object to its item or value with this index or key, if it has one.</summary>
    public static bool Enter(ref Utf8JsonReader reader, string step)
    {
        if (reader.TokenType == JsonTokenType.StartArray && int.TryParse(step, CultureInfo.InvariantCulture, out var index))
        {
            // Counting along a long list for each of its many errors would take quadratic time.
            for (index = Math.Min(index, MostOutlined); reader.Read() && reader.TokenType != JsonTokenType.EndArray; reader.Skip())
            {
                if (index-- == 0)
                {
                    return true;
                }
            }
        }
        else if (reader.TokenType == JsonTokenType.StartObject)
        {
            for (; reader.Read() && reader.TokenType == JsonTokenType.PropertyName; reader.Skip())
            {
                if (reader.ValueTextEquals(step) || reader.ValueTextEquals(JsonNamingPolicy.SnakeCaseLower.ConvertName(step)))
                {
                    return reader.Read();
                }
            }
        }

        return false;
    }
}
