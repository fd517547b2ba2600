using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Waveplan.Provisioning;

/// <summary>
/// A blocking ratio with its 95 % confidence interval. Neighbouring requests meet the same network and so are not independent, but
/// long batches of them nearly are. Batches double in length as the run grows, so a run may stop at any time and has 20 to 39 of them.
/// </summary>
internal sealed class BatchMeans
{
    private const int LeastBatches = 20;

    private readonly long[] batches = new long[2 * LeastBatches];
    private long length = 1;
    private long inBatch;
    private int full;

    public long Count { get; private set; }

    public long Blocked { get; private set; }

    public void Add(bool blocked)
    {
        Count++;
        if (blocked)
        {
            Blocked++;
            batches[full]++;
        }

        if (++inBatch == length)
        {
            inBatch = 0;
            if (++full == batches.Length)
            {
                Merge();
            }
        }
    }

    /// <summary>Null for a run too short to have one.</summary>
    public (double Low, double High)? Interval()
    {
        if (full < LeastBatches)
        {
            return null;
        }

        // Where all or none were blocked the batches do not vary, and the rule of three stands in.
        var spread = batches.Take(full).Select(blocked => (double)blocked / length).StandardDeviation();
        var half = Blocked == 0 || Blocked == Count ? 3.0 / Count : StudentT.InvCDF(0, 1, full - 1, 0.975) * spread / Math.Sqrt(full);
        var mean = (double)Blocked / Count;
        return (Math.Max(0, mean - half), Math.Min(1, mean + half));
    }

    private void Merge()
    {
        for (var batch = 0; batch < LeastBatches; batch++)
        {
            batches[batch] = batches[2 * batch] + batches[(2 * batch) + 1];
        }

        batches.AsSpan(LeastBatches).Clear();
        (full, length) = (LeastBatches, 2 * length);
    }
}
