using Waveplan.Core;
using Waveplan.Solvers.Assignment;

namespace Waveplan.Exact.Assignment;

/// <summary>A relaxation that has been started, and the prices that it gave.</summary>
internal sealed record AssignmentGuide(FlowRelaxation Relaxation, Tariff Tariff);

/// <summary>
/// The relaxations of one problem, each started when it is first needed. They hold for any converters, so trials share them.
/// </summary>
internal sealed class AssignmentGuides
{
    private const int EagerSweeps = 48;

    private readonly Traffic traffic;
    private readonly StopRule stop;
    private readonly Lazy<AssignmentGuide> serving;
    private readonly Lazy<AssignmentGuide> narrowing;

    public AssignmentGuides(Traffic traffic, StopRule stop)
    {
        (this.traffic, this.stop) = (traffic, stop);
        int[] routable = [.. Enumerable.Range(0, traffic.LightpathCount)
            .Where(lightpath => traffic.CommodityFor(lightpath).Shortest is not null)];
        serving = new(() => Start(new ServiceRelaxation(traffic, routable)));
        narrowing = new(() => Start(new WavelengthRelaxation(traffic, routable)));
    }

    /// <summary>For serving as many lightpaths as possible.</summary>
    public AssignmentGuide Serving => serving.Value;

    /// <summary>The prices that fit the goal, if they have been worked out.</summary>
    public Tariff? Latest => narrowing.IsValueCreated ? narrowing.Value.Tariff : serving.IsValueCreated ? serving.Value.Tariff : null;

    /// <summary>For serving the lightpaths of an allocation with fewer wavelengths.</summary>
    public AssignmentGuide Narrowing(Allocation allocation) => allocation.Served == traffic.Routable
        ? narrowing.Value
        : Start(new WavelengthRelaxation(traffic,
            [.. allocation.Placements.Index().Where(entry => entry.Item is not null).Select(entry => entry.Index)]));

    private AssignmentGuide Start(FlowRelaxation relaxation)
    {
        var share = stop.Within(stop.Remaining / 3);
        var tariff = relaxation.Start(share);
        relaxation.Tighten(EagerSweeps, share);
        return new AssignmentGuide(relaxation, tariff);
    }
}
