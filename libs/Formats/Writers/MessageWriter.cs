using System.Collections;
using System.Globalization;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>
/// Writes proto3 JSON for people and for diffs: a record to a line, no needless defaults, and names in their own letters.
/// </summary>
internal sealed class MessageWriter(TextWriter output)
{
    private const int OnOneLine = -1;

    public void Write(IMessage message)
    {
        WriteMessage(message, depth: 0);
        output.Write('\n');
    }

    /// <summary>Scripts read these fields of a plan, so they stand there even when zero or empty.</summary>
    private static bool IsAlwaysWritten(IMessage message, FieldDescriptor field) => message is Plan && field.FieldNumber
        is Plan.ObjectiveFieldNumber or Plan.SeedFieldNumber or Plan.SolveSecondsFieldNumber or Plan.LightpathsFieldNumber
        or Plan.UnservedFieldNumber or Plan.ConvertersFieldNumber or Plan.SplitByFieldNumber;

    private static bool IsSet(IMessage message, FieldDescriptor field, object? value) =>
        field.HasPresence ? field.Accessor.HasValue(message)
        : value is not ("" or false or 0 or 0L or 0u or 0UL or 0f or 0.0 or ICollection { Count: 0 } or ByteString { Length: 0 })
          && (value is not Enum || Convert.ToInt32(value, CultureInfo.InvariantCulture) != 0);

    private static bool HoldsRecords(MessageDescriptor type) => type.Fields.InDeclarationOrder()
        .Any(field => field.FieldType == FieldType.Message && (field.IsRepeated || field.MessageType == Network.Descriptor));

    private void WriteMessage(IMessage message, int depth)
    {
        var fields = message.Descriptor.Fields.InFieldNumberOrder();
        var count = 0;
        output.Write('{');
        for (var i = 0; i < fields.Count; i++)
        {
            var value = fields[i].Accessor.GetValue(message);
            if (IsSet(message, fields[i], value) || IsAlwaysWritten(message, fields[i]))
            {
                StartItem(count++, depth);
                WriteKey(fields[i].JsonName);
                WriteValue(value, fields[i], depth == OnOneLine ? OnOneLine : depth + 1);
            }
        }

        Close('}', count, depth);
    }

    private void WriteValue(object? value, FieldDescriptor field, int depth)
    {
        switch (value)
        {
            case string text:
                WriteText(text);
                break;
            case IMessage message when message.Descriptor.File.Package != "google.protobuf":
                WriteMessage(message, depth != OnOneLine && HoldsRecords(message.Descriptor) ? depth : OnOneLine);
                break;
            case IDictionary map:
                WriteMap(map, field.MessageType.Fields[2]);
                break;
            case IList list:
                WriteList(list, field, field.FieldType == FieldType.Message || field.Name == "notes" ? depth : OnOneLine);
                break;
            case Enum when field.EnumType.FindValueByNumber(Convert.ToInt32(value, CultureInfo.InvariantCulture)) is { } known:
                WriteText(known.Name);
                break;
            default:
                JsonFormatter.Default.WriteValue(output, value);
                break;
        }
    }

    private void WriteList(IList list, FieldDescriptor field, int depth)
    {
        output.Write('[');
        for (var i = 0; i < list.Count; i++)
        {
            StartItem(i, depth);
            WriteValue(list[i], field, OnOneLine);
        }

        Close(']', list.Count, depth);
    }

    private void WriteMap(IDictionary map, FieldDescriptor values)
    {
        var count = 0;
        output.Write('{');
        foreach (DictionaryEntry entry in map)
        {
            StartItem(count++, OnOneLine);
            WriteKey($"{entry.Key}");
            WriteValue(entry.Value, values, OnOneLine);
        }

        output.Write('}');
    }

    private void WriteKey(string key)
    {
        WriteText(key);
        output.Write(": ");
    }

    private void WriteText(string text)
    {
        output.Write('"');
        foreach (var letter in text)
        {
            if (char.IsControl(letter) || letter is '\u2028' or '\u2029')
            {
                output.Write($"\\u{(int)letter:x4}");
                continue;
            }

            if (letter is '"' or '\\')
            {
                output.Write('\\');
            }

            output.Write(letter);
        }

        output.Write('"');
    }

    private void StartItem(int index, int depth)
    {
        output.Write(index == 0 ? "" : depth == OnOneLine ? ", " : ",");
        if (depth != OnOneLine)
        {
            StartLine(depth + 1);
        }
    }

    private void Close(char bracket, int count, int depth)
    {
        if (count > 0 && depth != OnOneLine)
        {
            StartLine(depth);
        }

        output.Write(bracket);
    }

    private void StartLine(int depth)
    {
        output.Write('\n');
        for (; depth > 0; depth--)
        {
            output.Write("  ");
        }
    }
}
