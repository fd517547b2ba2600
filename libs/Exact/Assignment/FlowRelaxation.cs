using Waveplan.Core;
using Waveplan.Solvers.Assignment;

namespace Waveplan.Exact.Assignment;

/// <summary>
/// A bound from the flow LP, and the prices that guide the search. The LP is solved by the exponential method of multipliers: between
/// sweeps of a <see cref="FractionalFlow"/>, overloaded fibres get dearer and the others cheaper. Any prices at all give a valid bound by
/// weak duality, and each bound is worked out afresh from shortest routes, so none depends on how well the method has converged.
/// The bounds hold with any converters, since flows know no wavelengths.
/// </summary>
internal abstract class FlowRelaxation(Traffic traffic, int[] lightpaths, bool mayLeave)
{
    /// <summary>A fibre's price grows by e to this power from empty to full.</summary>
    protected const double Steepness = 16;

    /// <summary>Keeps rounding from carrying a bound past a whole number.</summary>
    protected const double Tolerance = 1e-9;

    protected const int BalancingSweeps = 20;

    private const double MultiplierStep = 0.3;
    private const double LeastPrice = 1e-9;
    private const int SweepsBetweenBounds = 4;
    private const int MostSweeps = 600;

    private int sweeps;

    /// <summary>Those that take part.</summary>
    public int[] Lightpaths => lightpaths;

    public int Bound { get; protected set; }

    /// <summary>Whether more sweeps would be in vain.</summary>
    public bool Finished { get; private set; }

    /// <summary>About how many arcs a sweep looks at.</summary>
    public long WorkOfSweep => Flow.Work;

    protected Traffic Traffic => traffic;

    protected FractionalFlow Flow { get; } = new(traffic, Volumes(traffic, lightpaths), mayLeave);

    /// <summary>The load at which a fibre counts as full, which sets the scale of the steepness.</summary>
    protected abstract double FullLoad { get; }

    /// <summary>Whether the flow shows that the LP has no better bound to give.</summary>
    protected abstract bool FlowMeetsBound { get; }

    /// <summary>
    /// Balances the flow under prices that follow the loads alone, and returns those as the guide. The LP's own prices are zero on every
    /// fibre that is not quite full, and a search must be warned off the nearly full ones too. Call it once, before <see cref="Tighten"/>.
    /// </summary>
    public abstract Tariff Start(StopRule stop);

    public void Tighten(int moreSweeps, StopRule stop)
    {
        for (var end = sweeps + moreSweeps; sweeps < end && !Finished && !stop.Reached;)
        {
            var steepness = Steepness / FullLoad;
            Reprice(MultiplierStep * steepness);
            Flow.Sweep(steepness, stop);
            if (++sweeps % SweepsBetweenBounds == 0)
            {
                UpdateBound(stop);
                Finished = sweeps >= MostSweeps || FlowMeetsBound;
            }
        }
    }

    /// <summary>The channels that a fibre has for the flow.</summary>
    protected abstract double Capacity(int fibre);

    protected abstract void UpdateBound(StopRule stop);

    /// <summary>The channels of a fibre among the first wavelengths, or among all that the task allows.</summary>
    protected double Channels(int fibre, int width = int.MaxValue)
    {
        var link = Arc.Link(traffic.ArcOf(fibre));
        var top = traffic.Maximises || traffic.Graph.HasOwnWavelengths(link) ? Math.Min(width, traffic.Graph.Wavelengths(link)) : width;
        return top - traffic.Graph.Reserved(link).Count(reserved => reserved < top);
    }

    /// <summary>Multiplies each price by e to the power of the step times the fibre's overload.</summary>
    protected void Reprice(double step)
    {
        // Where all must be served only the ratios of prices count, so the highest is kept at 1. Otherwise none need be above 1.
        double[] logs = [.. Flow.Prices.Select((price, fibre) => Math.Log(price) + (step * (Flow.Loads[fibre] - Capacity(fibre))))];
        var highest = mayLeave ? 0 : logs.Max();
        for (var fibre = 0; fibre < logs.Length; fibre++)
        {
            Flow.Prices[fibre] = Math.Clamp(Math.Exp(logs[fibre] - highest), LeastPrice, 2);
        }
    }

    private static int[] Volumes(Traffic traffic, int[] lightpaths)
    {
        var volumes = new int[traffic.Commodities.Length];
        Array.ForEach(lightpaths, lightpath => volumes[traffic.CommodityOf[lightpath]]++);
        return volumes;
    }
}
