using Waveplan.Solvers.Mapping;

namespace Waveplan.Exact.Mapping;

/// <summary>
/// A price for each limit, and the Lagrangian bound that follows: every lightpath's cheapest route under the prices, less what the limits
/// are worth. It holds for any prices that are not negative, so no proof rests on the LP solver's accuracy.
/// </summary>
internal sealed class LimitPrices
{
    private readonly List<(int Failure, double Price)>[] own;
    private readonly double[] common;

    public LimitPrices(IpNetwork network, IEnumerable<(CutLimit Limit, double Price)> priced)
    {
        own = [.. network.Lightpaths.Select(_ => new List<(int, double)>())];
        common = new double[network.Failures.Count];
        Floors = new double[network.LightpathCount];
        Limits = [.. priced.Where(entry => entry.Price > 1e-9)];
        foreach (var (limit, price) in Limits)
        {
            if (limit.Lightpaths.Length == network.LightpathCount)
            {
                common[limit.Failure] += price;
            }
            else
            {
                Array.ForEach(limit.Lightpaths, lightpath => own[lightpath].Add((limit.Failure, price)));
            }
        }
    }

    public List<(CutLimit Limit, double Price)> Limits { get; }

    /// <summary>For each lightpath, a price that none of its routes goes below. Whoever prices the routes fills it.</summary>
    public double[] Floors { get; }

    /// <summary>A mapping costs at least this, plus what each of its routes is priced above its lightpath's floor.</summary>
    public double Bound => Floors.Sum() - Limits.Sum(entry => entry.Price * entry.Limit.Most);

    /// <summary>Writes what each failure charges the lightpath, and returns the array.</summary>
    public double[] For(int lightpath, double[] prices)
    {
        common.CopyTo(prices, 0);
        foreach (var (failure, price) in own[lightpath])
        {
            prices[failure] += price;
        }

        return prices;
    }
}
