namespace Waveplan.Solvers.Protection;

/// <summary>Many short unordered lists of numbers. They keep their room, so steady use allocates nothing.</summary>
internal sealed class IntLists(int count)
{
    private readonly int[][] items = [.. Enumerable.Repeat(Array.Empty<int>(), count)];
    private readonly int[] lengths = new int[count];

    public ReadOnlySpan<int> this[int list] => items[list].AsSpan(0, lengths[list]);

    public void Add(int list, int item)
    {
        if (lengths[list] == items[list].Length)
        {
            Array.Resize(ref items[list], Math.Max(8, 2 * lengths[list]));
        }

        items[list][lengths[list]++] = item;
    }

    /// <summary>The list's last item takes the place.</summary>
    public void RemoveAt(int list, int index) => items[list][index] = items[list][--lengths[list]];

    public void Clear() => Array.Clear(lengths);
}
