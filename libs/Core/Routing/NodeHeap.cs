namespace Waveplan.Core;

/// <summary>
/// A binary min-heap of nodes for Dijkstra's algorithm. It is several times faster here than
/// <see cref="PriorityQueue{TElement, TPriority}"/>, whose comparisons of doubles must order NaN. A node may stand in it more than once.
/// </summary>
internal sealed class NodeHeap(int capacity)
{
    private readonly (double Key, int Node)[] entries = new (double, int)[capacity];
    private int count;

    public void Clear() => count = 0;

    public void Push(int node, double key)
    {
        var at = count++;
        for (; at > 0 && entries[(at - 1) >> 1].Key >= key; at = (at - 1) >> 1)
        {
            entries[at] = entries[(at - 1) >> 1];
        }

        entries[at] = (key, node);
    }

    public bool TryPop(out int node, out double key)
    {
        (key, node) = entries[0];
        if (count == 0)
        {
            return false;
        }

        var last = entries[--count];
        var at = 0;
        for (var child = 1; child < count; at = child, child = (2 * at) + 1)
        {
            child += child + 1 < count && entries[child + 1].Key < entries[child].Key ? 1 : 0;
            if (entries[child].Key >= last.Key)
            {
                break;
            }

            entries[at] = entries[child];
        }

        entries[at] = last;
        return true;
    }
}
