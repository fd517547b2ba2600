using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Reports;

/// <summary>
/// The steady-state availability of lightpaths when links are cut independently, at a rate that follows their length. It is exact for a
/// single route and a dedicated pair. A shared backup is taken to lose every contest for its channels, which gives a lower bound.
/// </summary>
internal sealed class Availability
{
    private const double HoursInYear = 8760;

    private readonly LitPlan lit;
    private readonly double[] linkUp;
    private readonly int[] linkCountedFor;
    private readonly int[] rivalCountedFor;

    private Availability(LitPlan lit, Network network, CutModel cuts)
    {
        this.lit = lit;

        // MTBF / (MTBF + MTTR). A link with no length spreads NaN to all that depends on it.
        linkUp = [.. network.Links.Select(link =>
            link.HasLengthKm ? 1 / (1 + (cuts.CutRate * link.LengthKm / 1000 * cuts.RepairHours / HoursInYear)) : double.NaN)];
        linkCountedFor = [.. linkUp.Select(_ => -1)];
        rivalCountedFor = [.. lit.Working.Select(_ => -1)];
    }

    public static IEnumerable<DemandAvailability> Of(Plan plan, LitPlan lit, CutModel cuts)
    {
        var availability = new Availability(lit, plan.Instance.Network, cuts);
        var downShares = lit.Lightpaths.Index().ToLookup(entry => entry.Item.Demand, entry => availability.DownShare(entry.Index));
        return plan.Instance.Demands.Where(demand => downShares.Contains(demand.Id))
            .Select(demand => (demand.Id, Down: downShares[demand.Id].Aggregate(Math.Max)))
            .Select(entry => double.IsNaN(entry.Down)
                ? new DemandAvailability { Demand = entry.Id }
                : new DemandAvailability { Demand = entry.Id, Availability = 1 - entry.Down, DowntimeMinutes = Minutes(entry.Down) });

        static double Minutes(double shareOfYear) => shareOfYear * HoursInYear * 60;
    }

    public static string Method(PlanningTask task, CutModel cuts) =>
        $"Links are cut independently, {cuts.CutRate:0.######} times a year per 1,000 km, "
        + $"and a repair takes {cuts.RepairHours:0.######} hours. "
        + "A link is up for MTBF / (MTBF + MTTR) of the time, and a route while all its links are. "
        + task.Protect?.Scheme switch
        {
            null => "",
            Scheme.Dedicated => "A lightpath is down while both its routes are. ",
            _ => "A backup counts only while no lightpath that shares one of its channels needs its own, so the figure is a lower bound. ",
        }
        + "A demand gets the figure of its worst lightpath. Equipment faults and switching time are not counted.";

    private double DownShare(int lightpath)
    {
        var workingDown = 1 - Up(lit.Working[lightpath], lightpath);
        return lit.Backup[lightpath].Length == 0 ? workingDown : workingDown * (1 - BackupUp(lightpath));
    }

    /// <summary>The chance that the backup is whole, and the working routes of all its rivals too.</summary>
    private double BackupUp(int lightpath)
    {
        var up = Up(lit.Backup[lightpath], lightpath);
        foreach (var channel in lit.SpareChannels[lightpath])
        {
            foreach (var rival in lit.Holders[channel])
            {
                if (rivalCountedFor[rival] != lightpath)
                {
                    rivalCountedFor[rival] = lightpath;
                    up *= Up(lit.Working[rival], lightpath);
                }
            }
        }

        return up;
    }

    /// <summary>The chance that those of the route's links are up that have not yet been counted for the lightpath.</summary>
    private double Up(int[] route, int lightpath)
    {
        var up = 1.0;
        foreach (var arc in route)
        {
            if (linkCountedFor[Arc.Link(arc)] != lightpath)
            {
                linkCountedFor[Arc.Link(arc)] = lightpath;
                up *= linkUp[Arc.Link(arc)];
            }
        }

        return up;
    }
}
