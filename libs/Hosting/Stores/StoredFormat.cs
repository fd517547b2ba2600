using Google.Protobuf;
using Waveplan.Pipeline.V1;

namespace Waveplan.Hosting;

/// <summary>The form in which both stores keep records and groups of log entries.</summary>
internal static class StoredFormat
{
    /// <summary>Stamped on all that is stored. It rises only for a change that an older release would misread.</summary>
    public const int Version = 1;

    /// <exception cref="NotSupportedException">A later release wrote the record.</exception>
    public static void Check(int version, string name)
    {
        if (version > Version)
        {
            throw new NotSupportedException(
                $"\"{name}\" is stored in format {version}, and this release reads up to {Version}. Upgrade Waveplan.");
        }
    }

    public static byte[] Pack(IReadOnlyList<byte[]> entries)
    {
        ArgumentOutOfRangeException.ThrowIfZero(entries.Count);
        return new LogGroup { Entries = { entries.Select(entry => UnsafeByteOperations.UnsafeWrap(entry)) } }.ToByteArray();
    }

    /// <summary>The entries of a group, from a sequence number on.</summary>
    public static IEnumerable<LogEntry> Unpack(long first, byte[] group, long fromSequence) =>
        LogGroup.Parser.ParseFrom(group).Entries.Select((entry, i) => new LogEntry(first + i, entry.ToByteArray()))
            .Where(entry => entry.Sequence >= fromSequence);
}
