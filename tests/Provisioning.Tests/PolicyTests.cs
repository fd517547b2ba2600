using Waveplan.Core;
using static Waveplan.Provisioning.Tests.Networks;

namespace Waveplan.Provisioning.Tests;

public sealed class PolicyTests
{
    [Fact]
    public void The_papers_example_gives_case_b_to_the_older_fitness_and_case_a_to_the_new()
    {
        var instance = Nsfnet(wavelengths: 2);
        var network = new LiveNetwork(instance, nodeFailures: false);
        var first = new LiveConnection("", Between("0", "7"), Scheme.Shared, LitRoute.On(Arcs("0 1 7"), 0));
        network.SetUp(first, LitRoute.On(Arcs("0 3 4 6 7"), 0), []);
        var (a, b) = (Arcs("6 4 3 11"), Arcs("6 7 10 12 11"));

        var older = CycleCost.Older(network).Of(a, b, Between("6", "11"), Scheme.Shared);
        Assert.Equal(b, older.Working.Arcs);
        Assert.Equal(4 + 1 + (4 / 14.0), older.Cost, 9);

        var newer = CycleCost.New(network, alpha: 0.05).Of(a, b, Between("6", "11"), Scheme.Shared);
        Assert.Equal(a, newer.Working.Arcs);
        Assert.Equal(3 + (0.05 * 3), newer.Cost, 9);
        Assert.All([older, newer], pair => Assert.Equal((1, 0), (pair.Working.Wavelengths[0], pair.Backup.Wavelengths[0])));

        int[] Arcs(string nodes) => network.Graph.ToArcs(instance.Through(nodes, 1));

        RouteRequest Between(string source, string target) => new(network.Graph.NodeIndex[source], network.Graph.NodeIndex[target]);
    }

    [Fact]
    public void Every_cycle_that_is_bred_is_two_disjoint_routes_and_offspring_are_new()
    {
        var novel = (Crossed: 0, Mutated: 0);
        for (var seed = 0; seed < 200; seed++)
        {
            var instance = Sketch.Random(seed, nodes: 8, chords: 6, demands: 0).WithEveryRule(seed);
            var network = new LiveNetwork(instance, nodeFailures: seed % 2 == 0);
            var request = new RouteRequest(0, 4);
            var breeder = new CycleBreeder(network, request, new SeededRandom(seed));
            if ((breeder.Random(), breeder.Random()) is not ({ } mother, { } father))
            {
                continue;
            }

            var ((first, second), mutant, routes) =
                (breeder.Cross(mother, father), breeder.Mutate(mother), BruteForce.Routes(network.Graph, request));
            foreach (var cycle in new[] { mother, first, second, mutant }.OfType<Cycle>())
            {
                Assert.Contains(cycle.Outward, routes);
                Assert.Contains(cycle.Homeward, routes);
                Assert.Empty(network.RisksOf(cycle.Outward).Intersect(network.RisksOf(cycle.Homeward)));
            }

            novel = (novel.Crossed + IsNew(first), novel.Mutated + IsNew(mutant));

            int IsNew(Cycle? child) =>
                child is { } cycle && !cycle.Arcs.SequenceEqual(mother.Arcs) && !cycle.Arcs.SequenceEqual(father.Arcs) ? 1 : 0;
        }

        Assert.True(novel is ( > 10, > 10), $"{novel}");
    }

    [Fact]
    public void Fixed_routes_are_ordered_by_hops_then_km_then_node_ids()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var instance = Sketch.Random(seed, nodes: 11, chords: 9, demands: 1).WithEveryRule(seed);
            instance.Network.Links.ToList().ForEach(link => link.LengthKm = seed % 2 == 0 ? 1 : 1 + (link.LengthKm % 2));
            var network = new LiveNetwork(instance, nodeFailures: false);
            var (graph, request) = (network.Graph, RouteRequest.Of(instance.Demands[0], network.Graph));
            var expected = BruteForce.Routes(graph, request).OrderBy(route => route.Length).ThenBy(route => graph.LengthKm(route))
                .Select(route => (route.Length, Km: graph.LengthKm(route), Path: graph.ToMessage(route).Path())).ToList();
            var sorted = expected.GroupBy(route => (route.Length, route.Km))
                .SelectMany(ties => ties.Select(route => route.Path).Order(StringComparer.Ordinal));
            Assert.Equal(sorted.Take(4), new OrderedRoutes(network).First(request, 4).Select(route => graph.ToMessage(route).Path()));
        }
    }

    [Fact]
    public void The_lightpath_search_agrees_with_brute_force()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var instance = Sketch.Random(seed, nodes: 7, chords: 5, demands: 1, wavelengths: seed % 3 == 0 ? 70 : 3).WithEveryRule(seed);
            instance.Demands[0].AvoidLinks.Clear();
            instance.Demands[0].AvoidNodes.Clear();
            instance.OneWay = seed % 4 < 2;
            instance.Network.Nodes.ToList().ForEach(node => node.Converter &= seed % 2 == 0);
            var (network, random) = (new LiveNetwork(instance, nodeFailures: false), new SeededRandom(seed));
            float[] prices =
                [.. network.Channels.SharerCounts.ToArray().Select(_ => random.Next(3) == 0 ? float.PositiveInfinity : 1 + random.Next(9))];
            var (search, request) = (new LightpathSearch(network, prices), RouteRequest.Of(instance.Demands[0], network.Graph));
            var least = BruteForce.Routes(network.Graph, request).Select(route => search.Along(route).Price)
                .DefaultIfEmpty(float.PositiveInfinity).Min();
            var found = search.Cheapest(request).Route;
            var price = found?.Arcs.Zip(found.Wavelengths, (arc, wavelength) => prices[network.Channels.ChannelOf(arc, wavelength)]).Sum();

            // With converters the cheapest walk may have a loop, and then the search promises only a lightpath.
            Assert.True(
                network.HasConverters ? price is null == float.IsInfinity(least) : (price ?? float.PositiveInfinity) == least,
                $"seed {seed}");
        }
    }

    [Fact]
    public void Requests_share_a_cached_answer_exactly_if_they_ask_the_same()
    {
        var computed = 0;
        var cache = new RequestCache<int>(new LiveNetwork(Nsfnet(wavelengths: 1), nodeFailures: false), () => _ => computed++);
        RouteRequest[] Requests() =>
        [
            new(0, 1), new(0, 1) { MaxKm = 5 }, new(0, 2) { MaxKm = 5 }, new(0, 1) { Via = [2, 3] }, new(0, 1) { Via = [3, 2] },
            new(0, 1) { AvoidNodes = [2, 3] }, new(0, 1) { AvoidLinks = [2, 3] },
        ];

        Assert.All([Requests(), Requests()], requests => Assert.Equal(Enumerable.Range(0, 7), requests.Select(request => cache[request])));
    }

    [Fact]
    public void Auto_escapes_the_trap_and_a_policy_that_falls_in_does_not_blame_the_network()
    {
        var instance = Sketch.Of("S-A:1 A-B:1 B-T:1 S-C:3 C-B:3 A-D:3 D-T:3");
        var single = new Dictionary<string, string> { ["k"] = "1" };
        Assert.IsType<Grant>(new ProvisioningEngine(instance, "auto", parameters: single).Decide(Request("x", "S", "T"), Scheme.Shared));
        foreach (var engine in (ProvisioningEngine[])[new(instance, "pibwa"), new(instance, "ksp-ff", parameters: single)])
        {
            Assert.Equal(Reason.SearchStopped, Assert.IsType<Blocked>(engine.Decide(Request("x", "S", "T"), Scheme.Shared)).Reason);
        }
    }

    [Theory]
    [InlineData(Scheme.Shared, "100", true)]
    [InlineData(Scheme.Shared, "0", false)]
    [InlineData(Scheme.Dedicated, "100", false)]
    public void Only_a_shared_backup_moves_to_make_room(Scheme scheme, string effort, bool moves)
    {
        var instance = Sketch.Of("A-B A-C C-B A-D D-B", wavelengths: 1);
        var engine = new ProvisioningEngine(instance, parameters: new Dictionary<string, string> { ["effort"] = effort });
        var old = new Connection(Request("old", "A", "B"), scheme, instance.Through("A B", 1), instance.Through("A C B", 1));
        engine.Apply(new Grant(old, []));
        Assert.Equal(moves, engine.SetUp(Request("new", "A", "C"), Scheme.None) is Grant);
        Assert.Equal(moves ? "A D B" : "A C B", engine.Find("old").Backup.Path());
    }
}
