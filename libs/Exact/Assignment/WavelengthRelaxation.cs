using Waveplan.Core;
using Waveplan.Solvers.Assignment;

namespace Waveplan.Exact.Assignment;

/// <summary>
/// A lower bound on the wavelengths that some lightpaths need. At any prices, the channels that the wavelengths offer must be worth
/// at least what the lightpaths pay on their cheapest routes.
/// </summary>
internal sealed class WavelengthRelaxation(Traffic traffic, int[] lightpaths) : FlowRelaxation(traffic, lightpaths, mayLeave: false)
{
    private const int WarmingSweeps = 6;

    private double[] capacities = [];

    protected override double FullLoad => Math.Max(1, Flow.Loads.Max());

    protected override bool FlowMeetsBound => Flow.Loads.Zip(capacities).All(fibre => fibre.First <= fibre.Second + 1e-3);

    public override Tariff Start(StopRule stop)
    {
        Bound = 1;
        UpdateBound(stop);
        for (var sweep = 1; sweep <= BalancingSweeps && !stop.Reached; sweep++)
        {
            var steepness = Steepness / FullLoad * Math.Min(1, (double)sweep / WarmingSweeps);
            Array.Fill(Flow.Prices, 1);
            Reprice(steepness);
            Flow.Sweep(steepness, stop);
            if (sweep % 5 == 0)
            {
                UpdateBound(stop);
            }
        }

        return new Tariff(Traffic, Flow.Prices, Flow.Routes(stop));
    }

    protected override double Capacity(int fibre) => capacities[fibre];

    protected override void UpdateBound(StopRule stop)
    {
        var payment = (Flow.LeastPayment(Flow.Prices, stop) ?? 0) * (1 - Tolerance);
        var (enough, stride) = (Bound, 1);
        while (enough <= Limits.Lightpaths + Limits.Wavelengths && WorthOf(enough) < payment)
        {
            (Bound, enough, stride) = (enough + 1, enough + stride, 2 * stride);
        }

        while (Bound < enough)
        {
            var middle = (Bound + enough) / 2;
            (Bound, enough) = WorthOf(middle) < payment ? (middle + 1, enough) : (Bound, middle);
        }

        capacities = [.. Enumerable.Range(0, Traffic.FibreCount).Select(fibre => Channels(fibre, Bound))];
    }

    private double WorthOf(int width) => Flow.Prices.Select((price, fibre) => price * Channels(fibre, width)).Sum();
}
