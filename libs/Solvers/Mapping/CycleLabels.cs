using Waveplan.Core;

namespace Waveplan.Solvers.Mapping;

/// <summary>
/// Labels the links of a graph with 64 random cycles, one for each bit (Pritchard and Thurimella, "Fast computation of small cuts via
/// cycle space sampling"). A cycle crosses every cut an even number of times, so the labels of a cut XOR to zero and a bridge's label is
/// zero. Any other set of links XORs to zero with probability 2^−64. Each thread needs its own.
/// </summary>
internal sealed class CycleLabels(Multigraph graph)
{
    private readonly SeededRandom random = new(0);
    private readonly bool[] absent = new bool[graph.LinkCount];
    private readonly int[] order = new int[graph.NodeCount];
    private readonly int[] entry = new int[graph.NodeCount];
    private readonly ulong[] open = new ulong[graph.NodeCount];

    /// <summary>Labels the graph without the given links, in O(links), and returns its number of components.</summary>
    public int Compute(ReadOnlySpan<int> without, Span<ulong> labels)
    {
        Array.Clear(absent);
        foreach (var link in without)
        {
            absent[link] = true;
        }

        var components = GrowForest();
        Array.Clear(open);
        for (var link = 0; link < graph.LinkCount; link++)
        {
            labels[link] = absent[link] ? 0 : random.NextBits();
            open[graph.Tail(Arc.Forward(link))] ^= labels[link];
            open[graph.Head(Arc.Forward(link))] ^= labels[link];
        }

        // From the leaves up, each tree link carries the cycles that are still open below it.
        for (var index = order.Length - 1; index >= 0; index--)
        {
            if (entry[order[index]] is >= 0 and var arc)
            {
                labels[Arc.Link(arc)] = open[order[index]];
                open[graph.Tail(arc)] ^= open[order[index]];
            }
        }

        return components;
    }

    /// <summary>A breadth-first forest, whose links it marks absent so that they get no cycle of their own.</summary>
    private int GrowForest()
    {
        const int Unseen = -2, Root = -1;
        Array.Fill(entry, Unseen);
        var (components, seen, next) = (0, 0, 0);
        for (var root = 0; root < order.Length; root++)
        {
            if (entry[root] != Unseen)
            {
                continue;
            }

            components++;
            (entry[root], order[seen++]) = (Root, root);
            for (; next < seen; next++)
            {
                foreach (var arc in graph.ArcsFrom(order[next]))
                {
                    if (!absent[Arc.Link(arc)] && entry[graph.Head(arc)] == Unseen)
                    {
                        (entry[graph.Head(arc)], order[seen++], absent[Arc.Link(arc)]) = (arc, graph.Head(arc), true);
                    }
                }
            }
        }

        return components;
    }
}
