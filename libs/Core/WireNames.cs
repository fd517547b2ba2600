using System.Reflection;
using Google.Protobuf.Reflection;

namespace Waveplan.Core;

/// <summary>The names that JSON gives to the values of the messages' enums.</summary>
internal static class WireNames
{
    /// <summary>Such as <c>REASON_NO_ROUTE</c>; the number of a value that has no name.</summary>
    public static string WireName<T>(this T value) where T : struct, Enum => Table<T>.Names.GetValueOrDefault(value) ?? $"{value}";

    private static class Table<T> where T : struct, Enum
    {
        public static readonly Dictionary<T, string?> Names = Enum.GetValues<T>()
            .ToDictionary(value => value, value => typeof(T).GetField($"{value}")?.GetCustomAttribute<OriginalNameAttribute>()?.Name);
    }
}
