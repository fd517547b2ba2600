using System.Globalization;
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
            throw new InvalidInputException($"{Name}:{fault.LineNumber + 1}", EndsEarly()
                ? "the JSON ends in the middle. The file seems to be cut short."
                : $"this is not valid JSON: {fault.Message.Split(" LineNumber:")[0]}");
        }
        catch (InvalidOperationException)
        {
            throw new InvalidInputException(Where((int)reader.TokenStartIndex, ""), "a \\u escape is half of a character.");
        }
    }

    public ReadOnlyMemory<byte> Utf8 { get; }

    public IReadOnlyList<string> RootKeys => rootKeys;

    /// <summary>The whole text as a tree.</summary>
    public JsonElement Tree => (document ??= tokens > FileLimits.JsonTokens
        ? throw FileLimits.TooMany(Name, "names and values", FileLimits.JsonTokens)
        : JsonDocument.Parse(Utf8, new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }))
        .RootElement;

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

    private void Scan(ref Utf8JsonReader reader)
    {
        var (rootKey, items) = ("", 0);
        for (; reader.Read(); tokens++)
        {
            if (reader.CurrentDepth >= FileLimits.Nesting)
            {
                throw FileLimits.TooDeep(Where((int)reader.TokenStartIndex, ""));
            }

            if (reader.ValueIsEscaped)
            {
                _ = reader.GetString();
            }

            if (reader.TokenType == JsonTokenType.StartObject && reader.CurrentDepth == OutlineDepth)
            {
                items += rootKey.EndsWith('[') ? 1 : 0;
            }
            else if (reader.TokenType == JsonTokenType.StartArray && reader.CurrentDepth == 1)
            {
                rootKey += '[';
            }
            else if (reader.TokenType == JsonTokenType.PropertyName && outline.Count < MostOutlined && rootKeys.Count < MostOutlined)
            {
                if (reader.CurrentDepth == 1)
                {
                    rootKeys.Add(reader.GetString() ?? "");
                    outline.Add(rootKey = Local(rootKeys[^1]).ToString());
                    items = 0;
                }
                else if (items <= 1 && reader.CurrentDepth == OutlineDepth + items)
                {
                    outline.Add($"{rootKey.TrimEnd('[')}/{Local(reader.GetString() ?? "")}");
                }
            }
        }
    }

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

    private static bool Enter(ref Utf8JsonReader reader, string step)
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
