namespace Waveplan.Core;

/// <summary>SplitMix64. Unlike a seeded <see cref="Random"/> it is fast, and its sequence is the same on every runtime.</summary>
/// <param name="seed">The user's seed.</param>
/// <param name="stream">Tells apart the generators of one run, such as one for each thread.</param>
internal sealed class SeededRandom(int seed, int stream = 0)
{
    private ulong state = Mix(((ulong)(uint)stream << 32) | (uint)seed);

    public ulong NextBits() => Mix(state += 0x9E3779B97F4A7C15);

    /// <summary>A whole number from 0 up to, but not including, <paramref name="count"/>.</summary>
    public int Next(int count) => (int)(((NextBits() >> 32) * (ulong)count) >> 32);

    /// <summary>A number from 0 up to, but not including, 1.</summary>
    public double NextDouble() => (NextBits() >> 11) * (1.0 / (1UL << 53));

    /// <summary>An index drawn in proportion to its weight, or evenly if all weights are zero.</summary>
    public int Roulette(ReadOnlySpan<double> weights)
    {
        var total = 0.0;
        foreach (var weight in weights)
        {
            total += weight;
        }

        if (!(total > 0))
        {
            return Next(weights.Length);
        }

        var (left, index) = (NextDouble() * total, 0);
        while (index < weights.Length - 1 && (left -= weights[index]) >= 0)
        {
            index++;
        }

        return index;
    }

    public void Shuffle<T>(Span<T> items)
    {
        for (var last = items.Length - 1; last > 0; last--)
        {
            var other = Next(last + 1);
            (items[last], items[other]) = (items[other], items[last]);
        }
    }

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
