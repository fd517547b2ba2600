using Waveplan.Core;
using Waveplan.Solvers.Assignment;
using static Waveplan.Solvers.Tests.Assignment.Assigning;

namespace Waveplan.Solvers.Tests.Assignment;

public sealed class CorridorScanTests
{
    [Theory]
    [InlineData(5)]
    [InlineData(32)]
    [InlineData(70)]
    public void The_scan_finds_the_cheapest_of_all_routes_and_wavelengths(int width)
    {
        var problem = new Problem(Sketch.Random(width, nodes: 7, chords: 3, demands: 12 * width, width).WithEveryRule(width), Most());
        var (traffic, random) = (new Traffic(problem, Never), new SeededRandom(1));
        var (tariff, board, tolls) = (Tariff.ByHops(traffic), new ChannelBoard(traffic, width), new int[traffic.LightpathCount]);
        var scan = new CorridorScan(problem.Graph, board, problem.Converters, random);
        foreach (var lightpath in Enumerable.Range(0, traffic.LightpathCount)
            .Where(lightpath => traffic.CommodityFor(lightpath).Shortest is not null))
        {
            var routes = BruteForce.Routes(problem.Graph, problem.RequestOf(lightpath)).OrderBy(route => route.Length).Take(2).ToList();
            var cheapest = routes
                .SelectMany(_ => Enumerable.Range(0, width), (route, wave) => Cost([.. route.Select(arc => new Hop(arc, wave))])).Min();

            Assert.Equal(cheapest, scan.Cheapest(Corridor.Of(tariff, routes)));

            Hop[] found = cheapest == LaneArray.Never ? [] : [.. scan.Trace(cheapest)];
            Assert.Equal(cheapest == LaneArray.Never ? 0 : cheapest, Cost(found));
            found.Select(board.HolderOf).Where(holder => holder >= 0).ToList().ForEach(board.Lift);
            board.Light(lightpath, found, tolls[lightpath] = 1 + random.Next(2_000));
        }

        int Cost(Hop[] hops) => hops.Any(hop => board.Tolls[traffic.FibreOf(hop.Arc), hop.Wavelength] == LaneArray.Never) ? LaneArray.Never
            : hops.Select((hop, at) => (int)tariff.ArcPrices[hop.Arc]
                + (board.HolderOf(hop) is >= 0 and var holder && (at == 0 || board.HolderOf(hops[at - 1]) != holder)
                    ? tolls[holder] : 0)).Sum();
    }

    [Fact]
    public void Every_way_through_a_corridor_is_a_route_that_keeps_the_rules()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var problem = new Problem(Sketch.Random(seed, nodes: 9, chords: 8, demands: 40).WithEveryRule(seed), Fewest());
            var traffic = new Traffic(problem, Never);
            var builder = new CorridorBuilder(Tariff.ByHops(traffic));
            foreach (var (index, commodity) in traffic.Commodities.Index().Where(entry => entry.Item.Shortest is not null))
            {
                var steps = builder.Of(index).Steps;
                var allowed = BruteForce.Routes(problem.Graph, commodity.Request);
                var ways = Ways(steps, steps.Length - 1).ToList();

                Assert.All(ways, way => Assert.Contains(allowed, route => route.SequenceEqual(way)));
                Assert.Equal(commodity.Shortest.Length, ways.Min(way => way.Length));
            }
        }
    }

    private static IEnumerable<int[]> Ways(Step[] steps, int last) => last == 0
        ? [[]]
        : Ways(steps, steps[last].After).Select(way => (int[])[.. way, steps[last].Arc])
            .Concat(steps[last].Joins ? Ways(steps, last - 1) : []);
}
