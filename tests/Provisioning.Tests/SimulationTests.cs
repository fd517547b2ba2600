using Waveplan.Core;

namespace Waveplan.Provisioning.Tests;

public sealed class SimulationTests
{
    [Theory]
    [InlineData("ksp-ff", 8, 5)]
    [InlineData("ksp-ff", 65, 60)]
    [InlineData("auto", 8, 5)]
    public void One_link_agrees_with_erlang_b(string policy, int wavelengths, double load)
    {
        var erlangB = Enumerable.Range(1, wavelengths)
            .Aggregate(1.0, (blocking, servers) => load * blocking / (servers + (load * blocking)));
        var point = Run(Sketch.Of("A-B", wavelengths: wavelengths), policy, load, 300_000, Scheme.None);
        Assert.InRange(point.Blocking.Value, 0.95 * erlangB, 1.05 * erlangB);
        Assert.InRange(point.Interval.Value.High - point.Interval.Value.Low, 0.01 * erlangB, 0.15 * erlangB);
    }

    [Fact]
    public void The_interval_holds_the_true_blocking_about_nineteen_times_in_twenty()
    {
        var instance = Sketch.Of("A-B", wavelengths: 2);
        var intervals = Enumerable.Range(0, 200).Select(seed => Run(instance, "ksp-ff", 2, 3_000, Scheme.None, seed).Interval.Value);
        Assert.InRange(intervals.Count(interval => interval is ( < 0.4, > 0.4)), 180, 198);
    }

    [Theory]
    [MemberData(nameof(Networks.PoliciesAndSchemes), MemberType = typeof(Networks))]
    public void The_independent_checker_accepts_the_log_and_counts_the_same_blocking(string policy, Scheme scheme)
    {
        var checker = Folders.Reference("tools/check_plan.py");
        foreach (var hard in (bool[])[false, true])
        {
            using var scratch = new Scratch();
            var instance = hard
                ? Sketch.Random(5, nodes: 10, chords: 10, demands: 40, wavelengths: 5).WithEveryRule(5)
                : Networks.Nsfnet(wavelengths: 4);
            instance.OneWay = hard;
            var traffic = hard ? OfferedTraffic.ByDemands(instance, 60, seed: 1) : OfferedTraffic.Uniform(instance, 25, seed: 1);
            SimulationPoint point;
            using (var log = File.Create(scratch.PathOf("log.jsonl")))
            {
                var simulation = new Simulation(instance, PolicyKind.Named(policy), traffic, 800);
                point = (simulation with { Scheme = scheme, NodeFailures = hard, WarmUp = 0 })
                    .Run(log, cancellation: TestContext.Current.CancellationToken);
            }

            string[] flags = [$"--scheme={scheme.ToString().ToLowerInvariant()}", .. hard ? (string[])["--node-failures"] : []];
            var outcome = Shell.Run(
                "python3", [checker, "simulate", scratch.Write("instance.json", instance), scratch.PathOf("log.jsonl"), .. flags]);
            Assert.True(outcome.Status == 0, outcome.Errors);
            Assert.Equal(point.Blocking.Value, double.Parse(outcome.Output, System.Globalization.CultureInfo.InvariantCulture), 9);
            Assert.InRange(point.Blocking.Value, 0.001, 0.8);
            Assert.Equal((policy, scheme) is ("auto", Scheme.Shared), point.MovedBackups > 0);
        }
    }

    [Fact]
    public void Auto_blocks_under_half_of_what_each_published_policy_does_on_any_number_of_threads()
    {
        var instance = Networks.Nsfnet(wavelengths: 8);
        var simulations =
            PolicyKind.All.Select(kind => new Simulation(instance, kind, OfferedTraffic.Uniform(instance, 18, seed: 1), 4_000)).ToList();
        var points = Simulation.RunAll(simulations, threads: 3, null, null, TestContext.Current.CancellationToken);
        Assert.All(points[1..], point =>
            Assert.True(2 * points[0].Blocked < point.Blocked, $"{points[0].Blocked}, {point.Policy} {point.Blocked}"));
        Assert.Equal(points[1].Blocked, simulations[1].Run(cancellation: TestContext.Current.CancellationToken).Blocked);
    }

    [Fact]
    public void Demands_are_drawn_in_proportion_to_their_counts()
    {
        var arrivals = OfferedTraffic.ByDemands(Sketch.Of("A-B B-C", "A-B*3 B-C A-C*0"), 10, seed: 1).Arrivals.Take(10_000).ToList();
        Assert.InRange(arrivals.Count(arrival => arrival.Request.Target == 1), 7_300, 7_700);
        Assert.DoesNotContain(arrivals, arrival => arrival.Request is { Source: 0, Target: 2 });
    }

    [Fact]
    public void A_connection_that_leaves_as_another_arrives_makes_room_for_it()
    {
        var request = new RouteRequest(0, 1);
        var traffic =
            OfferedTraffic.Replay([new("a", 0, 2, request), new("b", 1, 1, request), new("c", 2, 0, request), new("d", 2, 1, request)]);
        var point = new Simulation(Sketch.Of("A-B", wavelengths: 1), PolicyKind.Named("auto"), traffic, long.MaxValue)
        {
            Scheme = Scheme.None,
            WarmUp = 0,
        }
            .Run(cancellation: TestContext.Current.CancellationToken);
        Assert.Equal((4, 1, 2), (point.Requests, point.BlockedBy[Reason.NoSpectrum], point.Load));
    }

    [Fact]
    public void Departures_come_in_the_order_of_their_times()
    {
        var (departures, expected, random) = (new Departures(), new PriorityQueue<LiveConnection, double>(), new SeededRandom(1));
        for (var now = 0.0; now < 100; now += 0.02)
        {
            var (connection, time) = (new LiveConnection("", null, Scheme.None, null), now + (random.NextDouble() * (now % 10)));
            departures.Add(connection, time);
            expected.Enqueue(connection, time);
            while (expected.TryPeek(out _, out var first) && first <= now)
            {
                Assert.Same(expected.Dequeue(), departures.Next(now));
            }

            Assert.Null(departures.Next(now));
        }
    }

    private static SimulationPoint Run(Instance instance, string policy, double load, long requests, Scheme scheme, int seed = 1) =>
        new Simulation(instance, PolicyKind.Named(policy), OfferedTraffic.Uniform(instance, load, seed), requests) { Scheme = scheme }
            .Run(cancellation: TestContext.Current.CancellationToken);
}
