using System.Collections;
using System.Globalization;
using System.Text;
using System.Text.Json;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>
/// Reads proto3 JSON into a message. Unlike the library's parser it goes on after a fault, knows the line of each, and stops at a limit
/// before it has read the rest.
/// </summary>
internal sealed class MessageReader(JsonText json, Draft draft)
{
    /// <param name="key">The key of the root under which the message stands; null if it is the root.</param>
    public T Read<T>(string? key = null) where T : IMessage, new()
    {
        var reader = json.ReaderAt(0);
        reader.Read();
        if (key is not null && !(JsonText.Enter(ref reader, key) && reader.TokenType == JsonTokenType.StartObject))
        {
            throw new InvalidInputException(json.Name, $"\"{key}\" must hold an object in {{ }}.");
        }

        var message = new T();
        ReadFields(ref reader, message);
        return message;
    }

    private void ReadFields(ref Utf8JsonReader reader, IMessage message)
    {
        if (message is not (Lightpath or Route))
        {
            draft.Places[message] = Here(ref reader);
        }

        var fields = message.Descriptor.Fields.InDeclarationOrder();
        var given = UInt128.Zero;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var field = FieldNamed(ref reader, fields);
            if (field is null)
            {
                var name = reader.GetString() ?? "";
                var known = fields.Select(other => other.JsonName).ToList();
                var advice = Spelling.Suggest(name, known) is { Length: > 0 } closest ? closest : $" It has {string.Join(", ", known)}.";
                draft.Fail(Here(ref reader), $"{Words(message.Descriptor)} has no field {Findings.Quote(name)}.{advice}");
                reader.Skip();
                continue;
            }

            if ((given & (UInt128.One << field.Index)) != 0)
            {
                draft.Fail(Here(ref reader), $"\"{field.JsonName}\" is given twice.");
            }

            given |= UInt128.One << field.Index;
            reader.Read();
            if (reader.TokenType != JsonTokenType.Null)
            {
                ReadField(ref reader, message, field);
            }
        }
    }

    private static FieldDescriptor? FieldNamed(ref Utf8JsonReader reader, IList<FieldDescriptor> fields)
    {
        var name = reader.ValueIsEscaped ? Encoding.UTF8.GetBytes(reader.GetString() ?? "") : reader.ValueSpan;
        for (var i = 0; i < fields.Count; i++)
        {
            if (Ascii.Equals(name, fields[i].JsonName) || Ascii.Equals(name, fields[i].Name))
            {
                return fields[i];
            }
        }

        return null;
    }

    private void ReadField(ref Utf8JsonReader reader, IMessage message, FieldDescriptor field)
    {
        if (field.IsMap)
        {
            ReadMap(ref reader, (IDictionary)field.Accessor.GetValue(message), field);
        }
        else if (field.IsRepeated)
        {
            ReadList(ref reader, (IList)field.Accessor.GetValue(message), field);
        }
        else if (field.RealContainingOneof?.Accessor.GetCaseFieldDescriptor(message) is { } other && other != field)
        {
            draft.Fail(Here(ref reader), $"\"{field.JsonName}\" and \"{other.JsonName}\" exclude each other. Give one of them.");
            reader.Skip();
        }
        else if (ReadValue(ref reader, field, field.JsonName) is { } value)
        {
            field.Accessor.SetValue(message, value);
        }
    }

    private void ReadList(ref Utf8JsonReader reader, IList list, FieldDescriptor field)
    {
        if (reader.TokenType != JsonTokenType.StartArray)
        {
            Refuse(ref reader, field.JsonName, "a list in [ ]");
            return;
        }

        var most = list switch
        {
            IList<Node> => Limits.Nodes,
            IList<Link> => Limits.Links,
            IList<RiskGroup> => Limits.RiskGroups,
            _ => Limits.Lightpaths,
        };
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            if (list.Count == most)
            {
                throw FileLimits.TooMany(Here(ref reader).ToString(), field.Name.Replace('_', ' '), most);
            }

            if (ReadValue(ref reader, field, field.JsonName) is { } value)
            {
                list.Add(value);
            }
        }
    }

    private void ReadMap(ref Utf8JsonReader reader, IDictionary map, FieldDescriptor field)
    {
        if (reader.TokenType != JsonTokenType.StartObject)
        {
            Refuse(ref reader, field.JsonName, "an object in { }");
            return;
        }

        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var key = reader.GetString() ?? "";
            reader.Read();
            if (ReadValue(ref reader, field.MessageType.Fields[2], key) is { } value)
            {
                map[key] = value;
            }
        }
    }

    private object? ReadValue(ref Utf8JsonReader reader, FieldDescriptor field, string name)
    {
        switch (field.FieldType, reader.TokenType)
        {
            case (FieldType.Message, JsonTokenType.StartObject):
                var message = field.MessageType.Parser.ParseFrom(ReadOnlySpan<byte>.Empty);
                ReadFields(ref reader, message);
                return message;
            case (FieldType.Message, _):
                return Refuse(ref reader, name, "an object in { }");
            case (FieldType.String, JsonTokenType.String):
                return reader.GetString();
            case (FieldType.String, var token):
                // A number still serves as the id, so that its uses raise no further errors.
                var digits = token == JsonTokenType.Number ? Encoding.UTF8.GetString(reader.ValueSpan) : null;
                return Refuse(ref reader, name, "text in double quotes") ?? digits;
            case (FieldType.Bool, JsonTokenType.True or JsonTokenType.False):
                return reader.GetBoolean();
            case (FieldType.Bool, _):
                return Refuse(ref reader, name, "true or false");
            case (FieldType.Enum, _):
                return ReadEnum(ref reader, field.EnumType, name);
            case (FieldType.Double, _):
                return Number(ref reader) ?? Refuse(ref reader, name, "a number");
            case (FieldType.Int32, _):
                return Number(ref reader) is { } whole && whole == (int)whole ? (int)whole : Refuse(ref reader, name, "a whole number");
            case (FieldType.Int64, _):
                return Number(ref reader) is { } wide && wide == (long)wide ? (long)wide : Refuse(ref reader, name, "a whole number");
            default:
                throw new NotSupportedException($"{field.FullName} has a type that native files do not use.");
        }
    }

    private object? ReadEnum(ref Utf8JsonReader reader, EnumDescriptor type, string name)
    {
        var value = Number(ref reader) is { } number && number == (int)number ? type.FindValueByNumber((int)number)
            : reader.TokenType == JsonTokenType.String ? type.FindValueByName(reader.GetString() ?? "") : null;
        return value is not null ? Enum.ToObject(type.ClrType, value.Number)
            : Refuse(ref reader, name, $"one of {string.Join(", ", type.Values.Skip(1).Select(known => known.Name))}");
    }

    /// <summary>Proto3 JSON allows a number to stand in quotes.</summary>
    private static double? Number(ref Utf8JsonReader reader) =>
        (reader.TokenType == JsonTokenType.Number && reader.TryGetDouble(out var value) && double.IsFinite(value))
        || (reader.TokenType == JsonTokenType.String
            && double.TryParse(reader.GetString(), NumberStyles.Float, CultureInfo.InvariantCulture, out value))
            ? value : null;

    private object? Refuse(ref Utf8JsonReader reader, string name, string wanted)
    {
        var found = reader.TokenType switch
        {
            JsonTokenType.StartObject => "an object",
            JsonTokenType.StartArray => "a list",
            JsonTokenType.String => Findings.Quote(reader.GetString() ?? ""),
            _ => Findings.Quote(Encoding.UTF8.GetString(reader.ValueSpan)).Trim('"'),
        };
        draft.Fail(Here(ref reader), $"{Findings.Quote(name)} takes {wanted}, not {found}.");
        reader.Skip();
        return null;
    }

    private Place Here(ref Utf8JsonReader reader) => json.At((int)reader.TokenStartIndex);

    private static string Words(MessageDescriptor type) =>
        $"{("AEIOU".Contains(type.Name[0]) ? "an" : "a")} {JsonNamingPolicy.SnakeCaseLower.ConvertName(type.Name).Replace('_', ' ')}";
}
