using Waveplan.Core;

namespace Waveplan.Reports.Tests;

public sealed class AvailabilityTests
{
    private const double CutRate = 30;
    private const double RepairHours = 20;

    [Fact]
    public void A_single_route_is_the_product_of_its_links()
    {
        var figure = Assert.Single(Analyse(Plans.Assign(Sketch.Of("A-B:800 B-C:1500 C-D:40", "A-D"))));

        Assert.Equal(Up(800) * Up(1500) * Up(40), figure.Availability, 1e-14);
        Assert.Equal((1 - figure.Availability) * 365 * 24 * 60, figure.DowntimeMinutes, 1e-6);
    }

    [Fact]
    public void A_dedicated_pair_is_down_only_while_both_routes_are()
    {
        var figure = Assert.Single(Analyse(Plans.Protect(Sketch.Of("A-B:900 A-C:700 C-B:1200", "A-B*2"), Scheme.Dedicated)));

        Assert.Equal(1 - ((1 - Up(900)) * (1 - (Up(700) * Up(1200)))), figure.Availability, 1e-14);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_shared_backup_is_as_available_as_in_all_states_where_it_loses_every_contest(int seed)
    {
        var instance = Sketch.Random(seed, nodes: 6, chords: 4, demands: 20);
        var links = instance.Network.Links.ToList();
        links.ForEach(link => link.LengthKm *= 300);
        var plan = Plans.Protect(instance);
        var figures = Analyse(plan).ToDictionary(figure => figure.Demand, figure => figure.Availability);

        Assert.Contains(plan.Lightpaths, lightpath => Rivals(lightpath).Any());
        Assert.All(plan.Lightpaths, lightpath => Assert.Equal(OverAllStates(lightpath), figures[lightpath.Demand], 1e-12));

        IEnumerable<Lightpath> Rivals(Lightpath own) => plan.Lightpaths.Where(other => other != own
            && other.Backup.Links.Zip(other.Backup.Wavelengths).Intersect(own.Backup.Links.Zip(own.Backup.Wavelengths)).Any());

        double OverAllStates(Lightpath lightpath) => Enumerable.Range(0, 1 << links.Count).Sum(cuts =>
        {
            var down = links.Where((_, link) => (cuts >> link & 1) == 1).Select(link => link.Id).ToHashSet();
            var carried = !down.Overlaps(lightpath.Working.Links)
                || !down.Overlaps(Rivals(lightpath).SelectMany(rival => rival.Working.Links).Concat(lightpath.Backup.Links));
            return carried ? links.Aggregate(1.0, (chance, link) =>
                chance * (down.Contains(link.Id) ? 1 - Up(link.LengthKm) : Up(link.LengthKm))) : 0;
        });
    }

    [Fact]
    public void A_link_with_no_length_leaves_unknown_only_the_demands_that_cross_it() =>
        Assert.Equal([true, false], Analyse(Plans.Assign(Sketch.Of("A-B:10 B-C", "A-B A-C"))).Select(figure => figure.HasAvailability));

    [Theory]
    [InlineData(0, 12, "cutModel.cutRate")]
    [InlineData(double.NaN, 12, "cutModel.cutRate")]
    [InlineData(2, -1, "cutModel.repairHours")]
    [InlineData(2, double.PositiveInfinity, "cutModel.repairHours")]
    public void Figures_out_of_range_are_refused(double cutRate, double repairHours, string field) => Assert.Equal(
        field, Assert.Throws<InvalidInputException>(() =>
            Analyse(Plans.Assign(Sketch.Of("A-B:1", "A-B")), cutRate, repairHours)).Errors[0].Where);

    private static double Up(double km)
    {
        var hoursBetweenCuts = 8760 / (CutRate * km / 1000);
        return hoursBetweenCuts / (hoursBetweenCuts + RepairHours);
    }

    private static List<DemandAvailability> Analyse(Plan plan, double cutRate = CutRate, double repairHours = RepairHours) =>
        [.. ResilienceAnalysis.Of(plan, new CutModel { CutRate = cutRate, RepairHours = repairHours }).Availability];
}
