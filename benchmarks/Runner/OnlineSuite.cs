using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using Waveplan.Core;
using Waveplan.Provisioning;
using Waveplan.V1;

namespace Waveplan.Benchmarks;

/// <summary>Blocking beside the reference figures, and the speed of the simulator and of single decisions.</summary>
internal sealed class OnlineSuite : Suite
{
    private const int CheckedRequests = 3_000;

    private readonly Option<string[]> parts = new Option<string[]>("--part")
    {
        Description = "The tables to print. [default: all]",
        DefaultValueFactory = _ => ["protected", "unprotected", "speed", "latency"],
    }.AcceptOnlyFromAmong("protected", "unprotected", "speed", "latency");

    private readonly Option<long> requests =
        new("--requests") { Description = "For each figure of blocking.", DefaultValueFactory = _ => 300_000 };

    public OnlineSuite() : base("online", "Simulates requests on the networks of a folder that has a reference.csv.", seconds: 600)
    {
        Add(parts);
        Add(requests);
    }

    protected override void Run(ParseResult parsed)
    {
        var networks = Files(parsed, ".json").ToDictionary(path => Path.GetFileNameWithoutExtension(path), Read);
        foreach (var part in parsed.GetRequiredValue(parts))
        {
            Console.WriteLine();
            Action<ParseResult, Dictionary<string, Instance>> print = part switch
            {
                "protected" => Protected,
                "unprotected" => Unprotected,
                "speed" => Speed,
                _ => Latency,
            };
            print(parsed, networks);
        }
    }

    private static Instance Shaped(Instance instance, bool oneWay, int wavelengths)
    {
        var shaped = instance.Clone();
        (shaped.OneWay, shaped.Network.Wavelengths) = (oneWay, wavelengths);
        return shaped;
    }

    private static string Percent(SimulationPoint point) =>
        point.Interval is var (low, high) ? $"{100 * point.Blocking:0.000} ± {50 * (high - low):0.000}" : "-";

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private void Protected(ParseResult parsed, Dictionary<string, Instance> networks)
    {
        Header(
            "Network", "Requests", "W", "Load", "auto", "Rearranging", "Ratio", "Moves",
            "pibwa", "Reference", "ga", "Limit", "ft-grwa", "Limit");
        foreach (var row in Figures(parsed, "reference.csv").Where(row => networks.ContainsKey(row["instance"])))
        {
            var instance = Shaped(networks[row["instance"]], row["direction"] == "one-way", (int)Number(row["wavelengths"]));
            var points = Compare(parsed, instance, Number(row["erlangs"]), Scheme.Shared, "auto", "pibwa", "ga", "ft-grwa");
            Row(
                row["instance"], row["direction"], row["wavelengths"], row["erlangs"], Percent(points[0]), Given("rearranging"),
                $"{points[0].Blocking / Number(row["rearranging"]):0.00}", $"{(double)points[0].MovedBackups / points[0].Counted:0.00}",
                Percent(points[1]), Given("pibwa"), Percent(points[2]), Given("ga_limit"), Percent(points[3]), Given("ft_grwa_limit"));

            string Given(string column) => $"{100 * Number(row[column]):0.00}";
        }

        if (networks.TryGetValue("nsfnet-21", out var nsfnet)
            && Compare(parsed, nsfnet, 18, Scheme.Shared, "auto", "ga") is [var auto, var ga])
        {
            Console.WriteLine(
                $"\nnsfnet-21 at 18 Erlangs: auto {Percent(auto)}, ga {Percent(ga)}, a ratio of {auto.Blocking / ga.Blocking:0.00}");
        }
    }

    private void Unprotected(ParseResult parsed, Dictionary<string, Instance> networks)
    {
        Header("Requests", "W", "Load", "ksp-ff", "auto");
        (bool OneWay, int Wavelengths, double Load)[] cases = [(false, 40, 240), (true, 40, 485), (true, 80, 1050)];
        foreach (var (oneWay, wavelengths, load) in cases)
        {
            if (networks.TryGetValue("nsfnet-22", out var nsfnet))
            {
                var points = Compare(parsed, Shaped(nsfnet, oneWay, wavelengths), load, Scheme.None, "ksp-ff", "auto");
                Row(oneWay ? "one-way" : "duplex", wavelengths, load, Percent(points[0]), Percent(points[1]));
            }
        }
    }

    private void Speed(ParseResult parsed, Dictionary<string, Instance> networks)
    {
        Header("Requests", "Million a CPU second", "Peak memory (MB)");
        foreach (var count in networks.ContainsKey("nsfnet-22") ? (long[])[3_000_000, 20_000_000] : [])
        {
            var before = Environment.CpuUsage.TotalTime;
            var point = (Uniform(parsed, networks["nsfnet-22"], "ksp-ff", 240, count) with { Scheme = Scheme.None }).Run();
            var spent = Environment.CpuUsage.TotalTime - before;
            var megabytes = Process.GetCurrentProcess().PeakWorkingSet64 >> 20;
            Row($"{point.Requests:N0}", $"{point.Requests / spent.TotalMicroseconds:0.00}", megabytes);
        }
    }

    private void Latency(ParseResult parsed, Dictionary<string, Instance> networks)
    {
        Header("Network", "Load", "Blocking", "Median (µs)", "99th percentile (µs)");
        (Instance? Instance, double Load)[] cases =
            [(networks.GetValueOrDefault("nsfnet-21"), 18), (HundredNodes.Random(), HundredNodes.RandomLoad),
                (HundredNodes.Grid(), HundredNodes.GridLoad)];
        foreach (var (instance, load) in cases)
        {
            if (instance is not null)
            {
                List<double> times = [];
                var plain = Uniform(parsed, instance, "auto", load, 40_000);
                var timed =
                    plain.Policy with { Start = (live, values, seed) => new TimedPolicy(plain.Policy.Start(live, values, seed), times) };
                var point = (plain with { Policy = timed }).Run();
                var sorted = times.Skip((int)plain.WarmUp).Order().ToList();
                Row(instance.Name, load, Percent(point), $"{sorted.ElementAtOrDefault(sorted.Count / 2):0.0}",
                    $"{sorted.ElementAtOrDefault(sorted.Count * 99 / 100):N0}");
            }
        }
    }

    private SimulationPoint[] Compare(ParseResult parsed, Instance instance, double load, Scheme scheme, params string[] policies)
    {
        // The genetic policies are slow, and block so much that a fifth of the requests measures them as well.
        var simulations = policies
            .Select(policy => (Name: policy, Count: parsed.GetValue(requests) / (policy is "ga" or "ft-grwa" ? 5 : 1)))
            .Select(run => Uniform(parsed, instance, run.Name, load, run.Count) with { Scheme = scheme }).ToList();
        if (Checker(parsed) is { } script)
        {
            simulations.ForEach(simulation => IndependentChecker.Confirm(script, simulation with { Requests = CheckedRequests }));
        }

        return Simulation.RunAll(simulations, OptionsOf(parsed).Threads, OptionsOf(parsed).TimeLimit, null, CancellationToken.None);
    }

    private Simulation Uniform(ParseResult parsed, Instance instance, string policy, double load, long count)
    {
        var options = OptionsOf(parsed);
        var traffic = OfferedTraffic.Uniform(instance, load, options.Seed);
        return new(instance, PolicyKind.Named(policy), traffic, count) { Seed = options.Seed, TimeLimit = options.TimeLimit };
    }

    private sealed class TimedPolicy(IPolicy policy, List<double> microseconds) : IPolicy
    {
        public Placement Decide(RouteRequest request, Scheme scheme)
        {
            var start = Stopwatch.GetTimestamp();
            var placement = policy.Decide(request, scheme);
            microseconds.Add(Stopwatch.GetElapsedTime(start).TotalMicroseconds);
            return placement;
        }
    }
}
