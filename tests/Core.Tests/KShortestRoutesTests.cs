using CsCheck;

namespace Waveplan.Core.Tests;

public class KShortestRoutesTests
{
    private static readonly Gen<(int, bool)> Cases = Gen.Select(Gen.Int[0, 100_000], Gen.Bool);

    [Fact]
    public void Parallel_links_are_distinct_routes()
    {
        var graph = new FibreGraph(Sketch.Of("A-B:30 A-B:10 A-B:20").Network);
        var routes = new KShortestRoutes(graph, graph.ArcCosts(km: true)).Find(new RouteRequest(0, 1), 5);
        Assert.Equal(["L2", "L3", "L1"], routes.Select(route => graph.ToMessage(route).Links.Single()));
    }

    [Fact]
    public void The_complete_graph_on_four_nodes_has_five_routes()
    {
        var graph = new FibreGraph(Sketch.Of("A-B A-C A-D B-C B-D C-D").Network);
        var routes = new KShortestRoutes(graph, graph.ArcCosts(km: false)).Find(new RouteRequest(0, 1), 10);
        Assert.Equal([1, 2, 2, 3, 3], routes.Select(route => route.Length));
    }

    [Fact]
    public void Once_the_time_is_up_candidates_cost_no_more_than_first_routes()
    {
        var task = new PlanningTask { Assign = new AssignTask() };
        var problem = new Problem(Sketch.Random(seed: 1, nodes: 60, chords: 20, demands: 200), task);

        // Allocation counts the searches, whatever the machine's speed. The first call also pays for start-up.
        var (_, first, stopped) = (Allocated(1, TimeSpan.MaxValue), Allocated(1, TimeSpan.MaxValue), Allocated(10, TimeSpan.Zero));

        Assert.InRange(stopped, 0, 1.1 * first);

        long Allocated(int k, TimeSpan limit)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            var candidates = PlanningEngine.ComputeCandidates(problem, k, new StopRule(limit, TimeProvider.System));
            Assert.Equal(200, candidates.Sum(routes => routes.Length));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Fact]
    public void Lists_exactly_the_routes_that_keep_every_rule_cheapest_first() => Cases.Sample((seed, km) =>
    {
        var instance = Sketch.Random(seed, nodes: 7, chords: 5, demands: 12).WithEveryRule(seed);
        instance.Demands.Where(demand => demand.Via.Count > 0).Take(1).ToList().ForEach(demand => demand.MaxKm = 20);
        var graph = new FibreGraph(instance.Network);
        var costs = graph.ArcCosts(km);
        var finder = new KShortestRoutes(graph, costs);
        foreach (var request in instance.Demands.Select(demand => RouteRequest.Of(demand, graph)))
        {
            var (found, all) = (finder.Enumerate(request).ToList(), BruteForce.Routes(graph, request));
            Assert.Equal(all.Select(route => string.Join(' ', route)).Order(), found.Select(route => string.Join(' ', route)).Order());
            Assert.Equal(all.Select(route => RouteSearch.Weigh(route, costs)).Order(),
                found.Select(route => RouteSearch.Weigh(route, costs)));
        }
    }, iter: 300);
}
