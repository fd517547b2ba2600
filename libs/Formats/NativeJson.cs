using Google.Protobuf;

namespace Waveplan.Formats;

/// <summary>The native file form of instances and plans: proto3 JSON.</summary>
public static class NativeJson
{
    private static readonly JsonFormatter Formatter = new(JsonFormatter.Settings.Default.WithFormatDefaultValues(true));

    /// <summary>Writes a message as UTF-8.</summary>
    public static void Write(IMessage message, Stream output)
    {
        using var writer = new StreamWriter(output, leaveOpen: true);
        Formatter.Format(message, writer);
        writer.Write('\n');
    }
}
