using Waveplan.Core;
using Waveplan.Solvers.Assignment;

namespace Waveplan.Exact.Assignment;

/// <summary>
/// An upper bound on how many of some lightpaths can be served. At any prices, that is at most the worth of all channels, plus what
/// each lightpath has left of 1 after paying for its cheapest route.
/// </summary>
internal sealed class ServiceRelaxation : FlowRelaxation
{
    private readonly double[] capacities;

    public ServiceRelaxation(Traffic traffic, int[] lightpaths) : base(traffic, lightpaths, mayLeave: true)
    {
        capacities = [.. Enumerable.Range(0, traffic.FibreCount).Select(fibre => Math.Min(Channels(fibre), lightpaths.Length))];
        FullLoad = Math.Max(1, capacities.Where(capacity => capacity < lightpaths.Length).DefaultIfEmpty(lightpaths.Length).Max());
        Bound = lightpaths.Length;
    }

    protected override double FullLoad { get; }

    protected override bool FlowMeetsBound =>
        Flow.Served - Flow.Loads.Zip(capacities).Sum(fibre => Math.Max(0, fibre.First - fibre.Second)) >= Bound - 1e-3;

    public override Tariff Start(StopRule stop)
    {
        Reprice(Steepness / FullLoad);
        for (var sweep = 0; sweep < BalancingSweeps; sweep++)
        {
            Flow.Sweep(Steepness / FullLoad, stop);
        }

        return new Tariff(Traffic, Flow.Prices, Flow.Routes(stop));
    }

    protected override double Capacity(int fibre) => capacities[fibre];

    protected override void UpdateBound(StopRule stop)
    {
        double[] prices = [.. Flow.Prices.Select((price, fibre) => capacities[fibre] < Lightpaths.Length ? Math.Min(price, 1) : 0)];
        if (Flow.LeastPayment(prices, stop) is { } payment)
        {
            var most = prices.Zip(capacities).Sum(fibre => fibre.First * fibre.Second) + Lightpaths.Length - payment;
            Bound = (int)Math.Min(Bound, Math.Floor(most + (Tolerance * Lightpaths.Length)));
        }
    }
}
