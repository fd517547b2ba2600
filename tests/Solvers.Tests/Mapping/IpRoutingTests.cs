using Waveplan.Core;
using Waveplan.Solvers.Mapping;

namespace Waveplan.Solvers.Tests.Mapping;

public class IpRoutingTests
{
    /// <summary>The second case puts more lightpaths on a link than the XOR basis takes.</summary>
    [Theory]
    [InlineData(8, 4, 8, 4, false)]
    [InlineData(8, 4, 8, 6, true)]
    [InlineData(40, 1, 40, 70, false)]
    public void Survivability_follows_every_change_of_route(int nodes, int fibreChords, int routers, int ipChords, bool nodeFailures)
    {
        var problem = new Problem(MappingCases.Random(nodes, nodes, fibreChords, routers, ipChords, 96), MappingCases.Task(nodeFailures));
        var (network, random) = (new IpNetwork(problem), new SeededRandom(1));
        var options = problem.Requests.Select(request => BruteForce.Routes(problem.Graph, request)).ToList();
        var routing = new IpRouting(network);
        routing.Load([.. options.Select(routes => routes[random.Next(routes.Count)])]);
        HashSet<bool> seen = [];
        for (var step = 0; step < 300; step++)
        {
            var lightpath = random.Next(options.Count);
            var route = options[lightpath][random.Next(options[lightpath].Count)];
            var failures = routing.FailuresOf(route).ToArray();
            var failure = failures[random.Next(failures.Length)];
            routing.Remove(lightpath);
            var predicted = routing.Survivability.Splits(failure) || routing.Survivability.WouldSplit(failure, lightpath);
            routing.Set(lightpath, route);

            var actual = MappingCases.Splits(problem, routing.Snapshot(), failure);
            Assert.Equal((actual, actual), (predicted, routing.Survivability.Splits(failure)));
            seen.Add(actual);
        }

        Assert.Equal(2, seen.Count);
        Assert.Equal(routing.Snapshot().Sum(route => route.Length), routing.Cost);
    }

    [Fact]
    public void Wavelengths_change_only_where_no_colouring_avoids_it()
    {
        // Three routes that overlap in pairs round a ring need three wavelengths, though no link carries more than two.
        Assert.Equal([1, 0], new[] { 2, 3 }.Select(wavelengths =>
        {
            var network = new IpNetwork(new Problem(Sketch.Of("A-B B-C C-A", "A-C B-A C-B", wavelengths), MappingCases.Task()));
            var shortest = new ShortestRoutes(network, new StopRule(TimeSpan.MaxValue, TimeProvider.System));
            var plan = MappingPlan.Build(shortest, [[0, 2], [2, 4], [4, 0]], bound: null);
            Assert.Empty(plan.Unserved);
            return plan.Lightpaths.Sum(lightpath => lightpath.Working.ConversionNodes().Count());
        }));
    }
}
