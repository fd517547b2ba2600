using CsCheck;

namespace Waveplan.Core.Tests;

public class DisjointPairsTests
{
    private static readonly Gen<(int, bool, bool)> Cases = Gen.Select(Gen.Int[0, 100_000], Gen.Bool, Gen.Bool);

    [Fact]
    public void Finds_a_pair_exactly_where_brute_force_does() => Cases.Sample((seed, km, nodes) =>
    {
        var instance = Sketch.Random(seed, nodes: 7, chords: 1 + (seed % 4), demands: 12).WithEveryRule(seed);
        var graph = new FibreGraph(instance.Network);
        var (failures, costs) = (new FailureModel(graph, nodes), graph.ArcCosts(km));
        var finder = new DisjointPairs(graph, failures);
        foreach (var request in instance.Demands.Select(demand => RouteRequest.Of(demand, graph)))
        {
            var all = BruteForce.Pairs(graph, failures, request);
            var (pair, obstacle) = finder.Find(request, costs);
            if (pair is null)
            {
                Assert.Empty(all);
                Assert.Equal(BruteForce.Routes(graph, request).Count == 0 ? Reason.NoRoute : Reason.NoDisjointRoute, obstacle.Reason);
                continue;
            }

            Assert.Contains(all, other => other.Working.SequenceEqual(pair.Working) && other.Backup.SequenceEqual(pair.Backup));
            if (graph.RiskGroupCount == 0 && request.IsFree)
            {
                Assert.Equal(all.Min(Cost), Cost(pair));
            }
        }

        double Cost(RoutePair pair) => RouteSearch.Weigh([.. pair.Working, .. pair.Backup], costs);
    }, iter: 400);

    [Fact]
    public void Names_the_risk_groups_that_bar_a_pair_only_together()
    {
        var network = Sketch.Of("S-T S-T S-T").Network;
        network.RiskGroups.AddRange(
            Enumerable.Range(1, 3).Select(i => new RiskGroup { Id = $"G{i}", Links = { $"L{i}", $"L{(i % 3) + 1}" } }));
        var graph = new FibreGraph(network);
        var (_, obstacle) = new DisjointPairs(graph, new FailureModel(graph, false))
            .Find(new RouteRequest(0, 1), graph.ArcCosts(km: false));
        Assert.Equal(Reason.NoDisjointRoute, obstacle.Reason);
        Assert.Contains("risk group G", obstacle.Detail);
    }
}
