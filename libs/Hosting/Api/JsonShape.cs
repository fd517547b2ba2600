using System.Buffers.Text;
using System.Globalization;
using System.Text.Json;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Microsoft.Extensions.Primitives;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Hosting;

/// <summary>Holds JSON against a message's descriptor, and collects the faults with their paths.</summary>
internal sealed class JsonShape
{
    private const int MostFaults = 100;

    public List<InputError> Faults { get; } = [];

    /// <summary>The field that goes by a name, in JSON or in the proto. If there is none, that is a fault.</summary>
    public FieldDescriptor? Find(IList<FieldDescriptor> fields, string name, string path)
    {
        var found = fields.FirstOrDefault(field => field.JsonName == name || field.Name == name);
        if (found is null)
        {
            Faults.Add(new(path, $"there is no such field.{Spelling.Suggest(name, fields.Select(field => field.JsonName))}"));
        }

        return found;
    }

    public void CheckParameter(FieldDescriptor field, StringValues values, string path)
    {
        if (values.Count > 1 && !field.IsRepeated)
        {
            Faults.Add(new(path, "this is given twice."));
        }

        foreach (var value in values)
        {
            var isSwitch = field.FieldType == FieldType.Bool && bool.TryParse(value, out _);
            Expect(isSwitch || IsText(field, value ?? ""), field, path);
        }
    }

    public void CheckMessage(MessageDescriptor type, JsonElement json, string path)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            Faults.Add(new(path, "expected a JSON object."));
            return;
        }

        Dictionary<DescriptorBase, string> given = [];
        foreach (var property in json.EnumerateObject().TakeWhile(_ => Faults.Count < MostFaults))
        {
            var inner = path.Length == 0 ? property.Name : $"{path}.{property.Name}";
            if (Find(type.Fields.InDeclarationOrder(), property.Name, inner) is { } field && property.Value.ValueKind != JsonValueKind.Null)
            {
                var slot = (DescriptorBase?)field.RealContainingOneof ?? field;
                if (!given.TryAdd(slot, property.Name))
                {
                    Faults.Add(
                        new(inner, slot == field ? "this is given twice." : $"this cannot go with \"{given[slot]}\". Give one of them."));
                }

                CheckField(field, property.Value, inner);
            }
        }
    }

    /// <summary>Whether a string, or the digits of a number, make a value of the field.</summary>
    private static bool IsText(FieldDescriptor field, string text) => field.FieldType switch
    {
        FieldType.String => true,
        FieldType.Bool => false,
        FieldType.Bytes => Base64.IsValid(text),
        FieldType.Double or FieldType.Float => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _),
        FieldType.Int32 => int.TryParse(text, CultureInfo.InvariantCulture, out _),
        FieldType.Enum => field.EnumType.Values.Any(value => value.Name == text || $"{value.Number}" == text),
        FieldType.Message => IsWellKnown(field.MessageType, JsonSerializer.Serialize(text)),
        _ => long.TryParse(text, CultureInfo.InvariantCulture, out _),
    };

    private static bool IsWellKnown(MessageDescriptor type, string json)
    {
        try
        {
            return type.Parser.ParseJson(json) is not null;
        }
        catch (InvalidProtocolBufferException)
        {
            return false;
        }
    }

    private static string Expected(FieldDescriptor field) => field.FieldType switch
    {
        FieldType.String => "a string",
        FieldType.Bool => "true or false",
        FieldType.Bytes => "a string in base64",
        FieldType.Double or FieldType.Float => "a number",
        FieldType.Enum => $"one of {string.Join(", ", Choices(field))}",
        FieldType.Message =>
            field.MessageType.Name == "Duration" ? "a duration, such as \"10s\"" : $"a {field.MessageType.Name.ToLowerInvariant()}",
        _ => "a whole number",
    };

    /// <summary>A protect task shares its enum with connections, which alone may go without a backup.</summary>
    private static IEnumerable<string> Choices(FieldDescriptor field) => field.EnumType.Values.Skip(1).Select(value => value.Name)
        .Except(field.ContainingType == ProtectTask.Descriptor ? ["SCHEME_NONE"] : []);

    private void CheckField(FieldDescriptor field, JsonElement json, string path)
    {
        if (!field.IsRepeated)
        {
            CheckValue(field, json, path);
        }
        else if (json.ValueKind != (field.IsMap ? JsonValueKind.Object : JsonValueKind.Array))
        {
            Faults.Add(new(path, field.IsMap ? "expected a JSON object." : "expected a list."));
        }
        else
        {
            var items = field.IsMap
                ? json.EnumerateObject().Select(entry => (Json: entry.Value, Path: $"{path}.{entry.Name}"))
                : json.EnumerateArray().Select((item, i) => (Json: item, Path: $"{path}[{i}]"));
            foreach (var item in items.TakeWhile(_ => Faults.Count < MostFaults))
            {
                CheckValue(field.IsMap ? field.MessageType.FindFieldByName("value") : field, item.Json, item.Path);
            }
        }
    }

    private void CheckValue(FieldDescriptor field, JsonElement json, string path)
    {
        if (field.FieldType == FieldType.Message && field.MessageType.File.Package != "google.protobuf")
        {
            CheckMessage(field.MessageType, json, path);
            return;
        }

        Expect(json.ValueKind switch
        {
            JsonValueKind.String => IsText(field, json.GetString() ?? ""),
            JsonValueKind.Number =>
                field.FieldType is not (FieldType.String or FieldType.Bytes or FieldType.Message) && IsText(field, json.GetRawText()),
            JsonValueKind.True or JsonValueKind.False => field.FieldType == FieldType.Bool,
            _ => false,
        }, field, path);
    }

    private void Expect(bool valid, FieldDescriptor field, string path)
    {
        if (!valid)
        {
            Faults.Add(new(path, $"expected {Expected(field)}."));
        }
    }
}
