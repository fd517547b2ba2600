using Waveplan.Core;
using Waveplan.Exact;

namespace Waveplan.Solvers.Tests.Mapping;

/// <summary>Small mapping problems, and their true optima by trying every choice of routes and wavelengths.</summary>
internal static class MappingCases
{
    public static PlanningTask Task(bool nodeFailures = false, bool km = false, bool continuity = false) =>
        new() { Map = new MapTask { NodeFailures = nodeFailures, Cost = km ? Cost.Km : Cost.Hops, Continuity = continuity } };

    /// <summary>Solves with parameters written as <c>a=1 b=2</c>, and a time limit that only a fault could reach.</summary>
    public static Plan Solve(
        Instance instance, PlanningTask task, string solver = "auto", string parameters = "", int threads = 1, int seed = 1) =>
        Planner.Solve(instance, task, new SolveOptions
        {
            Solver = solver,
            Threads = threads,
            Seed = seed,
            TimeLimit = TimeSpan.FromMinutes(2),
            Parameters = parameters.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]),
        }, Xunit.TestContext.Current.CancellationToken);

    /// <summary>A random fibre network under a ring of IP links with random chords.</summary>
    public static Instance Random(int seed, int nodes, int fibreChords, int routers, int ipChords, int wavelengths)
    {
        var instance = Sketch.Random(seed, nodes, fibreChords, demands: 0, wavelengths);
        var random = new SeededRandom(seed, stream: 2);
        var ring = instance.Network.Nodes.Select(node => node.Id).ToArray();
        random.Shuffle(ring.AsSpan());
        for (var index = 0; index < routers + ipChords; index++)
        {
            var source = index < routers ? index : random.Next(routers);
            var target = (source + 1 + (index < routers ? 0 : random.Next(routers - 1))) % routers;
            instance.Demands.Add(new Demand { Id = $"D{index + 1}", Source = ring[source], Target = ring[target] });
        }

        return instance;
    }

    /// <summary>The least cost of a survivable mapping; infinite if there is none.</summary>
    public static double Optimum(Instance instance, PlanningTask task)
    {
        var problem = new Problem(instance, task);
        var graph = problem.Graph;
        var options = problem.DemandOf.Select(demand => BruteForce.Routes(graph, problem.Requests[demand])).ToList();
        var spectrum = new Spectrum(graph, oneWay: false);
        var best = double.PositiveInfinity;
        options.ForEach(routes => routes.Sort((a, b) => Weigh(a).CompareTo(Weigh(b))));
        var cheapest = options.Select(routes => routes.Select(Weigh).FirstOrDefault(double.PositiveInfinity)).ToArray();
        Choose([], 0);
        return best;

        double Weigh(int[] route) => RouteSearch.Weigh(route, problem.ArcCosts);

        void Choose(int[][] chosen, double cost)
        {
            var newest = chosen.LastOrDefault()?.Select(Arc.Link).ToArray();
            var touched = Enumerable.Range(0, problem.Failures.Count)
                .Where(failure => newest is null || problem.Failures.LinksDown(failure).ContainsAny(newest));
            if (cost + cheapest[chosen.Length..].Sum() >= best
                || chosen.SelectMany(route => route).CountBy(Arc.Link).Any(load => load.Value > spectrum.FreeCount(Arc.Forward(load.Key)))
                || touched.Any(failure => Splits(problem, chosen, failure)))
            {
                return;
            }

            if (chosen.Length < options.Count)
            {
                options[chosen.Length].ForEach(route => Choose([.. chosen, route], cost + Weigh(route)));
            }
            else if (Light(chosen, 0, 0, -1))
            {
                best = cost;
            }
        }

        bool Light(int[][] routes, int lightpath, int hop, int last)
        {
            if (lightpath == routes.Length || hop == routes[lightpath].Length)
            {
                return lightpath == routes.Length || Light(routes, lightpath + 1, 0, -1);
            }

            var arc = routes[lightpath][hop];
            return Enumerable.Range(0, spectrum.Width).Any(wavelength =>
            {
                if (!spectrum.IsFree(arc, wavelength) || (hop > 0 && wavelength != last && !problem.Converters[graph.Tail(arc)]))
                {
                    return false;
                }

                spectrum.Take(arc, wavelength);
                var lit = Light(routes, lightpath, hop + 1, wavelength);
                spectrum.Release(arc, wavelength);
                return lit;
            });
        }
    }

    /// <summary>Whether the failure splits the IP network when the first lightpaths have these routes and the others stay up.</summary>
    public static bool Splits(Problem problem, int[][] routes, int failure)
    {
        var down = problem.Failures.LinksDown(failure).ToArray();
        var lost = problem.Failures.FailedNode(failure);
        var up = Enumerable.Range(0, problem.LightpathCount)
            .Where(lightpath => lightpath >= routes.Length || !routes[lightpath].Any(arc => down.Contains(Arc.Link(arc))))
            .Select(problem.RequestOf).Where(ends => ends.Source != lost && ends.Target != lost).ToList();
        var routers = problem.Requests.SelectMany(ends => new[] { ends.Source, ends.Target }).Where(node => node != lost).ToHashSet();
        HashSet<int> reached = [routers.First()];
        while (up.Find(ends => reached.Contains(ends.Source) != reached.Contains(ends.Target)) is { } joining)
        {
            reached.UnionWith([joining.Source, joining.Target]);
        }

        return reached.Count < routers.Count;
    }
}
