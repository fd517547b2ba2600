namespace Waveplan.Provisioning;

/// <summary>
/// Live connections by the time when they leave. The heap holds numbers, not references, so sifting costs the garbage collector
/// nothing; and a time that is not negative orders as its bits do, which compare without a branch.
/// </summary>
internal sealed class Departures
{
    private readonly List<LiveConnection> slots = [];
    private readonly Stack<int> vacant = new();
    private long[] times = [long.MaxValue, long.MaxValue];
    private int[] slotAt = new int[2];
    private int count;

    public void Add(LiveConnection connection, double time)
    {
        if (vacant.TryPop(out var slot))
        {
            slots[slot] = connection;
        }
        else
        {
            slot = slots.Count;
            slots.Add(connection);
        }

        if (count + 2 > times.Length)
        {
            Array.Resize(ref times, 2 * times.Length);
            Array.Resize(ref slotAt, times.Length);
        }

        times[++count] = long.MaxValue;
        Rise(count - 1, KeyOf(time), slot);
    }

    /// <summary>Takes out the first connection to leave, if it leaves by the given time.</summary>
    public LiveConnection? Next(double by)
    {
        if (times[0] > KeyOf(by))
        {
            return null;
        }

        var first = slotAt[0];
        var (key, slot) = (times[--count], slotAt[count]);
        times[count] = long.MaxValue;
        if (count > 0)
        {
            Rise(SinkHole(), key, slot);
        }

        vacant.Push(first);
        return slots[first];
    }

    private static long KeyOf(double time) => BitConverter.DoubleToInt64Bits(Math.Abs(time));

    /// <summary>
    /// Moves the empty root down to a leaf. The place after the last holds the greatest key, so each child has a sibling.
    /// </summary>
    private int SinkHole()
    {
        var at = 0;
        for (var child = 1; child < count; at = child, child = (2 * at) + 1)
        {
            child += times[child + 1] < times[child] ? 1 : 0;
            (times[at], slotAt[at]) = (times[child], slotAt[child]);
        }

        return at;
    }

    private void Rise(int at, long key, int slot)
    {
        for (; at > 0 && times[(at - 1) >> 1] > key; at = (at - 1) >> 1)
        {
            (times[at], slotAt[at]) = (times[(at - 1) >> 1], slotAt[(at - 1) >> 1]);
        }

        (times[at], slotAt[at]) = (key, slot);
    }
}
