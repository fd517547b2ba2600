using System.Runtime.InteropServices;
using Waveplan.Core;

namespace Waveplan.Solvers.Protection;

/// <summary>
/// For each position of a solution, the probability of each value: Sun's matrices P and Q. It is stored sparsely, as what is left of
/// the even start plus the values that selected solutions have held, so that a permutation of M lightpaths needs no M × M numbers.
/// </summary>
internal sealed class ProbabilityModel(int positions)
{
    /// <summary>A probability that has faded below this is forgotten. The even start fades no further.</summary>
    private const double Negligible = 1e-9;

    private readonly List<(int Value, double Probability)>[] learnt =
        [.. Enumerable.Range(0, positions).Select(_ => new List<(int, double)>())];
    private double even = 1;

    /// <summary>The update of equation 4.</summary>
    /// <param name="selected">The better half of the population.</param>
    /// <param name="memory">β, the share that the earlier probabilities keep.</param>
    public void Learn(IReadOnlyList<int[]> selected, double memory)
    {
        even = Math.Max(Negligible, even * memory);
        Dictionary<int, double> sums = [];
        foreach (var (position, entries) in learnt.Index())
        {
            sums.Clear();
            foreach (var (value, probability) in entries.Where(entry => entry.Probability * memory >= Negligible))
            {
                sums[value] = probability * memory;
            }

            foreach (var solution in selected)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(sums, solution[position], out _) += (1 - memory) / selected.Count;
            }

            entries.Clear();
            entries.AddRange(sums.Select(entry => (entry.Key, entry.Value)));
        }
    }

    /// <summary>Guided mutation of a choice of routes: a share α is copied from the best solution, and the rest is drawn.</summary>
    public int[] SampleChoices(int[] best, double copied, Func<int, int> valuesAt, SeededRandom random)
    {
        int[] child = [.. best];
        foreach (var position in Shuffled(random).AsSpan(Kept(copied)))
        {
            child[position] = Draw(position, even, default, random) is >= 0 and var value ? value : random.Next(valuesAt(position));
        }

        return child;
    }

    /// <summary>Guided mutation of a permutation: as for choices, but each draw is among the values that are still unused.</summary>
    public int[] SampleOrder(int[] best, double copied, SeededRandom random)
    {
        int[] child = [.. best];
        var open = Shuffled(random).AsSpan(Kept(copied));
        var unused = new int[open.Length];
        var used = new bool[positions];
        Array.Fill(used, true);
        for (var i = 0; i < open.Length; i++)
        {
            used[unused[i] = best[open[i]]] = false;
        }

        // The values stand in a random order of their own, so the first that is still unused is an even draw.
        random.Shuffle(unused.AsSpan());
        for (int i = 0, next = 0; i < open.Length; i++)
        {
            var value = Draw(open[i], even * (open.Length - i) / positions, used, random);
            while (value < 0 || used[value])
            {
                value = unused[next++];
            }

            used[child[open[i]] = value] = true;
        }

        return child;
    }

    private int Kept(double copied) => (int)Math.Ceiling((copied * positions) - 1e-9);

    private int[] Shuffled(SeededRandom random)
    {
        int[] all = [.. Enumerable.Range(0, positions)];
        random.Shuffle(all.AsSpan());
        return all;
    }

    /// <summary>A roulette wheel over the learnt values that are not used. Returns −1 if it stops on the even share.</summary>
    private int Draw(int position, double evenShare, ReadOnlySpan<bool> used, SeededRandom random)
    {
        var entries = CollectionsMarshal.AsSpan(learnt[position]);
        var total = evenShare;
        foreach (var (value, probability) in entries)
        {
            total += used.IsEmpty || !used[value] ? probability : 0;
        }

        var left = random.NextDouble() * total;
        foreach (var (value, probability) in entries)
        {
            if ((used.IsEmpty || !used[value]) && (left -= probability) < 0)
            {
                return value;
            }
        }

        return -1;
    }
}
