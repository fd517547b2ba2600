using System.Runtime.InteropServices;

namespace Waveplan.Solvers.Protection;

/// <summary>Compares arrays of numbers by their content.</summary>
internal static class SameNumbers
{
    public static IEqualityComparer<int[]> Comparer { get; } = EqualityComparer<int[]>.Create((a, b) => a.SequenceEqual(b), numbers =>
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(numbers.AsSpan()));
        return hash.ToHashCode();
    });
}
