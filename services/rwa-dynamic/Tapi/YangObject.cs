using System.Text.Json;

namespace Waveplan.RwaDynamic;

/// <summary>An object of a request's body. It remembers which members were read, so that all the others can be refused.</summary>
internal sealed class YangObject
{
    private readonly Dictionary<string, JsonElement> unread = [];
    private readonly List<YangObject> children = [];
    private readonly string path;

    public YangObject(JsonElement value, string path)
    {
        this.path = path;
        Add(value, path);
    }

    public RestconfException Fault(string member, string message) => RestconfException.Invalid($"{path}/{member}: {message}");

    /// <summary>Treats the members of a container as its own.</summary>
    public void Unwrap(string container)
    {
        if (Take(container) is { } value)
        {
            Add(value, $"{path}/{container}");
        }
    }

    /// <summary>A leaf. Clients write numbers with quotes and without.</summary>
    public string? Text(string member) => Take(member) is { } value ? TextOf(value, member) : null;

    public string Required(string member) => Text(member) is { Length: > 0 } text ? text : throw Fault(member, "it is missing.");

    /// <summary>A leaf that, if it is there, must have one of these values.</summary>
    public string? OneOf(string member, params string[] served) => Text(member) is not { } text ? null
        : served.Contains(text) ? text : throw Fault(member, $"\"{text}\" cannot be honoured here. Give {string.Join(" or ", served)}.");

    public List<string> Texts(string member) => [.. Items(member).Select(item => TextOf(item, member))];

    public YangObject? Container(string member) => Take(member) is { } value ? Child(value, member) : null;

    public List<YangObject> List(string member) => [.. Items(member).Select((item, i) => Child(item, $"{member}[{i + 1}]"))];

    /// <summary>Refuses whatever was not read, here or below. An empty container or list asks for nothing.</summary>
    public void RefuseTheRest()
    {
        foreach (var (member, _) in unread.Where(member => !IsEmpty(member.Value)))
        {
            throw Fault(member, "this server cannot honour it. Leave it out.");
        }

        children.ForEach(child => child.RefuseTheRest());
    }

    private static bool IsEmpty(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? value.GetArrayLength() == 0
        : value.ValueKind == JsonValueKind.Object && value.GetPropertyCount() == 0;

    private void Add(JsonElement value, string where)
    {
        if (value.ValueKind != JsonValueKind.Object)
        {
            throw RestconfException.Invalid($"{where}: it must be an object.");
        }

        foreach (var member in value.EnumerateObject())
        {
            // A name may carry its module, as in tapi-connectivity:end-point.
            if (!unread.TryAdd(member.Name[(member.Name.IndexOf(':') + 1)..], member.Value))
            {
                throw Fault(member.Name, "it is given twice.");
            }
        }
    }

    private JsonElement? Take(string member) => unread.Remove(member, out var value) ? value : null;

    /// <summary>A list of one may be written as its entry.</summary>
    private List<JsonElement> Items(string member) =>
        Take(member) is not { } value ? [] : value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : [value];

    private string TextOf(JsonElement value, string member) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString() ?? "",
        JsonValueKind.Number => value.GetRawText(),
        _ => throw Fault(member, "it must be a text or a number."),
    };

    private YangObject Child(JsonElement value, string member)
    {
        children.Add(new YangObject(value, $"{path}/{member}"));
        return children[^1];
    }
}
