using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace Waveplan.Formats;

/// <summary>
/// A value in another tool's JSON, or nothing. Asking for a key or an item that is not there gives nothing, never an exception.
/// Keys match in any letter case, and with or without a YANG module before them.
/// </summary>
internal readonly struct JsonPart(JsonText json, JsonElement value)
{
    /// <summary>False for null too, and for YANG's empty leaf, <c>[null]</c>.</summary>
    public bool Exists => value.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null)
        && !(IsList && value.GetArrayLength() == 1 && value[0].ValueKind == JsonValueKind.Null);

    public bool IsList => value.ValueKind == JsonValueKind.Array;

    public bool IsObject => value.ValueKind == JsonValueKind.Object;

    public Place Place => json.At(value.ValueKind != JsonValueKind.Undefined
        && json.Utf8.Span.Overlaps(JsonMarshal.GetRawUtf8Value(value), out var offset) ? offset : 0);

    /// <summary>A text's content, any other value as it is written, and empty for nothing.</summary>
    /// <remarks>3.0 is written as 3, since it may be an id.</remarks>
    public string Text => !Exists ? ""
        : value.ValueKind == JsonValueKind.String ? (value.GetString() ?? "").Trim()
        : value.GetRawText() is var raw && raw is [.. var whole, '.', '0'] ? whole : raw;

    /// <summary>The items of a list. Tools often write a list of one as the item itself.</summary>
    public IEnumerable<JsonPart> Items
    {
        get
        {
            var text = json;
            return !Exists ? [] : IsList ? value.EnumerateArray().Select(item => new JsonPart(text, item)) : [this];
        }
    }

    public IEnumerable<(string Key, JsonPart Value)> Entries
    {
        get
        {
            var text = json;
            return IsObject ? value.EnumerateObject().Select(entry => (entry.Name, new JsonPart(text, entry.Value))) : [];
        }
    }

    public JsonPart this[string key]
    {
        get
        {
            if (IsObject)
            {
                foreach (var entry in value.EnumerateObject())
                {
                    var name = JsonMarshal.GetRawUtf8PropertyName(entry);
                    if (Ascii.EqualsIgnoreCase(name[(name.LastIndexOf((byte)':') + 1)..], key))
                    {
                        return new JsonPart(json, entry.Value);
                    }
                }
            }

            return new JsonPart(json, default);
        }
    }

    public JsonPart Or(JsonPart other) => Exists ? this : other;

    /// <summary>What lies under each of these keys in turn, where it is there.</summary>
    public JsonPart Unwrap(params ReadOnlySpan<string> wrappers)
    {
        var part = this;
        foreach (var wrapper in wrappers)
        {
            part = part[wrapper].Or(part);
        }

        return part;
    }

    /// <summary>The values of a key at any depth.</summary>
    public IEnumerable<JsonPart> Everywhere(string key) => IsList ? Items.SelectMany(item => item.Everywhere(key))
        : Entries.SelectMany(entry =>
            JsonText.Local(entry.Key).Equals(key, StringComparison.OrdinalIgnoreCase) ? [entry.Value] : entry.Value.Everywhere(key));

    /// <summary>Whether the text is this word, in any letter case and from any YANG module.</summary>
    public bool Is(string word) => JsonText.Local(Text).Equals(word, StringComparison.OrdinalIgnoreCase);

    public double? Number(Draft draft, string what) => draft.Number(Text, what, Place);
}
