using Waveplan.Core;

namespace Waveplan.Solvers.Mapping;

/// <summary>Which route replaces a mutated gene's.</summary>
internal enum Mutation
{
    /// <summary>Any other.</summary>
    Gene,

    /// <summary>One that has the fewest links in common with it.</summary>
    LeastSimilar,

    /// <summary>Another that has the most links in common with it.</summary>
    MostSimilar,
}

/// <summary>Changes one gene, which is the index of a candidate route. Ties are broken at random.</summary>
internal sealed class Mutator(Mutation mutation, SeededRandom random)
{
    public int Mutate(int[][] candidates, int gene)
    {
        var (chosen, best, ties) = (gene, int.MinValue, 0);
        for (var other = 0; other < candidates.Length; other++)
        {
            var merit = mutation == Mutation.Gene ? 0
                : CommonLinks(candidates[gene], candidates[other]) * (mutation == Mutation.MostSimilar ? 1 : -1);
            if (other != gene && merit >= best)
            {
                (best, ties) = (merit, merit > best ? 1 : ties + 1);
                chosen = random.Next(ties) == 0 ? other : chosen;
            }
        }

        return chosen;
    }

    private static int CommonLinks(int[] a, int[] b)
    {
        var common = 0;
        foreach (var arc in a)
        {
            common += b.AsSpan().ContainsAny(arc, Arc.Reverse(arc)) ? 1 : 0;
        }

        return common;
    }
}
