using System.CommandLine;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Benchmarks;

/// <summary>Protection of one large network: a file's own demands, random demands on it, or a generated mesh.</summary>
internal sealed class ProtectScaleSuite : Suite
{
    private const int Neighbours = 3;

    private readonly Option<int?> mesh = new("--mesh") { Description = "Plan a generated mesh of so many nodes, not the folder's files." };
    private readonly Option<int?> demands = new("--random-demands") { Description = "Replace the demands by so many random ones." };
    private readonly Option<int?> wavelengths = new("--wavelengths") { Description = "Replace the network's number." };
    private readonly Option<bool> dedicated = new("--dedicated");
    private readonly Option<bool> km = new("--km");
    private readonly Option<int> moves = new("--moves") { Description = "The moves of auto, for runs that repeat." };

    public ProtectScaleSuite() : base("protect-scale", "Protection of large networks.", seconds: 10)
    {
        foreach (var option in (Option[])[mesh, demands, wavelengths, dedicated, km, moves])
        {
            Add(option);
        }
    }

    protected override void Run(ParseResult parsed)
    {
        var (scheme, cost) = (parsed.GetValue(dedicated) ? Scheme.Dedicated : Scheme.Shared, parsed.GetValue(km) ? Cost.Km : Cost.Hops);
        var task = new PlanningTask { Protect = new ProtectTask { Scheme = scheme, Cost = cost } };
        var options = OptionsOf(parsed, "auto", $"moves={parsed.GetValue(moves)}");
        var random = new SeededRandom(options.Seed);
        Header("Instance", "Nodes", "Lightpaths", "Served", "No disjoint route", "Cost", "Bound", "Seconds", "CPU seconds");
        foreach (var instance in parsed.GetValue(mesh) is { } nodes ? [Mesh(nodes, random)] : Files(parsed, "").Select(Read))
        {
            instance.Network.Wavelengths = parsed.GetValue(wavelengths) ?? instance.Network.WavelengthCount();
            if (parsed.GetValue(demands) is { } count)
            {
                DrawDemands(instance, count, random);
            }

            var cpu = Environment.CpuUsage.TotalTime;
            var plan = Solve(parsed, instance, task, options);
            Row(instance.Name, instance.Network.Nodes.Count, instance.Demands.Sum(demand => demand.Lightpaths()), plan.Lightpaths.Count,
                plan.Unserved.Where(entry => entry.Reason == Reason.NoDisjointRoute).Sum(entry => entry.Count),
                $"{plan.Objective:0}", $"{plan.Bound:0}", $"{plan.SolveSeconds:0.0}",
                $"{(Environment.CpuUsage.TotalTime - cpu).TotalSeconds:0.0}");
        }
    }

    private static void DrawDemands(Instance instance, int count, SeededRandom random)
    {
        var nodes = instance.Network.Nodes;
        instance.Demands.Clear();
        instance.Demands.AddRange(Enumerable.Range(1, count).Select(number =>
        {
            var source = random.Next(nodes.Count);
            var target = (source + 1 + random.Next(nodes.Count - 1)) % nodes.Count;
            return new Demand { Id = $"D{number}", Source = nodes[source].Id, Target = nodes[target].Id };
        }));
    }

    /// <summary>Random points in a square, each linked to two or three of its nearest earlier ones.</summary>
    private static Instance Mesh(int nodes, SeededRandom random)
    {
        var network = new Network();
        for (var node = 0; node < nodes; node++)
        {
            var added = new Node { Id = $"N{node}", X = 1_000 * random.NextDouble(), Y = 1_000 * random.NextDouble() };
            foreach (var near in network.Nodes.OrderBy(Km).Take(random.Next(8) == 0 ? Neighbours : Neighbours - 1))
            {
                var id = $"L{network.Links.Count}";
                network.Links.Add(new Link { Id = id, Source = added.Id, Target = near.Id, LengthKm = Math.Round(Km(near), 1) });
            }

            network.Nodes.Add(added);

            double Km(Node other) => double.Hypot(other.X - added.X, other.Y - added.Y);
        }

        return new Instance { Name = $"mesh-{nodes}", Network = network };
    }
}
