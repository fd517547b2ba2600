namespace Waveplan.Core;

/// <summary>Union-find with path halving, made to be reset and used again.</summary>
internal sealed class DisjointSets
{
    private readonly int[] parent;

    public DisjointSets(int size)
    {
        parent = new int[size];
        Reset();
    }

    /// <summary>How many sets there are.</summary>
    public int Count { get; private set; }

    public void Reset()
    {
        Array.Fill(parent, -1);
        Count = parent.Length;
    }

    public int Find(int item)
    {
        while (parent[item] >= 0)
        {
            if (parent[parent[item]] >= 0)
            {
                parent[item] = parent[parent[item]];
            }

            item = parent[item];
        }

        return item;
    }

    /// <summary>Joins two items' sets, and says whether they were apart.</summary>
    public bool Join(int a, int b)
    {
        (a, b) = (Find(a), Find(b));
        if (a == b)
        {
            return false;
        }

        // A root holds the negated size of its set.
        var (large, small) = parent[a] <= parent[b] ? (a, b) : (b, a);
        parent[large] += parent[small];
        parent[small] = large;
        Count--;
        return true;
    }
}
