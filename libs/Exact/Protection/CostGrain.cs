namespace Waveplan.Exact.Protection;

/// <summary>Costs as whole numbers: exactly where all are short decimals, and otherwise rounded down by less than a billionth.</summary>
internal sealed class CostGrain
{
    private const double Rounding = 1e-8;
    private const double FinestMean = 1e9;

    private readonly double scale = 1;

    public CostGrain(double[] costs, double mean)
    {
        while (mean * scale < FinestMean && !Array.TrueForAll(costs, IsWhole))
        {
            scale *= 10;
        }

        IsExact = Array.TrueForAll(costs, IsWhole);
    }

    private bool IsExact { get; }

    public long Scale(double cost) => (long)(IsWhole(cost) ? Math.Round(cost * scale) : cost * scale);

    public double Unscale(double scaled) => scaled / scale;

    /// <summary>The highest scaled cost that is a true gain on the given one.</summary>
    public long Below(double cost) => (long)Math.Ceiling(cost * (1 - Rounding) * scale) - 1;

    /// <summary>Raises a bound to the next cost that a plan can have.</summary>
    public double RoundUp(double bound) => IsExact ? Unscale(Below(bound) + 1) : bound * (1 - Rounding);

    private bool IsWhole(double cost) => Math.Abs((cost * scale) - Math.Round(cost * scale)) <= 1e-12 * cost * scale;
}
