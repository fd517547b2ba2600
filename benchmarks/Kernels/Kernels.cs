using BenchmarkDotNet.Attributes;
using Waveplan.Core;
using Waveplan.Formats;
using Waveplan.Solvers.Mapping;
using Waveplan.V1;

namespace Waveplan.Benchmarks;

/// <summary>The innermost steps of the solvers, on the 24-node example with its shortest routes lit.</summary>
[MemoryDiagnoser]
public class Kernels
{
    private readonly Problem problem;
    private readonly ShortestPaths paths;
    private readonly KShortestRoutes routes;
    private readonly Spectrum spectrum;
    private readonly IpRouting routing;
    private readonly Rerouter rerouter;
    private readonly Penalties penalties;
    private readonly int[] route;
    private readonly int[] wavelengths;
    private int turn;

    public Kernels()
    {
        var file = new InputFile("usnet.json", File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "usnet.json")));
        problem = new Problem(InstanceReader.Read(file).Instance, new PlanningTask { Map = new MapTask() });
        var network = new IpNetwork(problem);
        var shortest = new ShortestRoutes(network, new StopRule(TimeSpan.MaxValue, TimeProvider.System)).Routes;
        paths = new ShortestPaths(problem.Graph);
        routes = new KShortestRoutes(problem.Graph, problem.ArcCosts);
        spectrum = new Spectrum(problem.Graph, oneWay: false);
        routing = new IpRouting(network);
        routing.Load(shortest);
        rerouter = new Rerouter(network, routing, new DistanceGuide(network), new SeededRandom(1));
        penalties = new Penalties(network).Fill(split: 1, overload: 1);
        route = shortest.OrderByDescending(arcs => arcs.Length).First();
        wavelengths = new int[route.Length];
    }

    [Benchmark]
    public bool ShortestPathTree() => paths.Search(Next() % problem.Graph.NodeCount, -1, problem.ArcCosts);

    [Benchmark]
    public int TenShortestRoutes() => routes.Find(problem.RequestOf(Next()), 10).Length;

    [Benchmark]
    public bool FirstFit() => spectrum.TryFirstFit(route, problem.Converters, wavelengths);

    [Benchmark]
    public bool WouldSplit() => routing.Survivability.WouldSplit(Arc.Link(route[0]), Next());

    [Benchmark]
    public void Reroute()
    {
        var lightpath = Next();
        routing.Remove(lightpath);
        routing.Set(lightpath, rerouter.Find(lightpath, penalties, noise: 0.2));
    }

    private int Next() => turn = turn + 1 == problem.LightpathCount ? 0 : turn + 1;
}
