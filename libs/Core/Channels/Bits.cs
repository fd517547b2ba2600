using System.Numerics;

namespace Waveplan.Core;

/// <summary>Sets of small numbers, as bit masks of any width.</summary>
internal static class Bits
{
    public static int WordsFor(int bits) => (bits + 63) >> 6;

    public static bool Has(ReadOnlySpan<ulong> mask, int bit) => ((mask[bit >> 6] >> bit) & 1) != 0;

    public static void Set(Span<ulong> mask, int bit) => mask[bit >> 6] |= 1UL << bit;

    public static void Clear(Span<ulong> mask, int bit) => mask[bit >> 6] &= ~(1UL << bit);

    /// <summary>Makes the mask hold exactly the bits below <paramref name="count"/>.</summary>
    public static void Fill(Span<ulong> mask, int count)
    {
        for (var word = 0; word < mask.Length; word++, count -= 64)
        {
            mask[word] = count >= 64 ? ulong.MaxValue : count > 0 ? (1UL << count) - 1 : 0;
        }
    }

    /// <summary>The lowest bit, or −1 if the mask is empty.</summary>
    public static int First(ReadOnlySpan<ulong> mask)
    {
        for (var word = 0; word < mask.Length; word++)
        {
            if (mask[word] != 0)
            {
                return (word << 6) + BitOperations.TrailingZeroCount(mask[word]);
            }
        }

        return -1;
    }

    public static int Count(ReadOnlySpan<ulong> mask)
    {
        var count = 0;
        foreach (var word in mask)
        {
            count += BitOperations.PopCount(word);
        }

        return count;
    }

    public static bool Overlap(ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b)
    {
        for (var word = 0; word < a.Length; word++)
        {
            if ((a[word] & b[word]) != 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Keeps in <paramref name="mask"/> only what <paramref name="other"/> holds too.</summary>
    public static void Intersect(Span<ulong> mask, ReadOnlySpan<ulong> other)
    {
        for (var word = 0; word < mask.Length; word++)
        {
            mask[word] &= other[word];
        }
    }

    /// <summary>The mask's bits in rising order, for <c>foreach</c>.</summary>
    public static Enumerator Of(ReadOnlySpan<ulong> mask) => new(mask);

    internal ref struct Enumerator(ReadOnlySpan<ulong> mask)
    {
        private readonly ReadOnlySpan<ulong> mask = mask;
        private int word = -1;
        private ulong left;

        public int Current { get; private set; }

        public readonly Enumerator GetEnumerator() => this;

        public bool MoveNext()
        {
            while (left == 0)
            {
                if (++word >= mask.Length)
                {
                    return false;
                }

                left = mask[word];
            }

            Current = (word << 6) + BitOperations.TrailingZeroCount(left);
            left &= left - 1;
            return true;
        }
    }
}
