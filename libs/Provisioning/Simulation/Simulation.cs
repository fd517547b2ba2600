using System.Diagnostics;
using System.Globalization;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>One policy under one stream of traffic, from an empty network. Its memory does not grow with the number of requests.</summary>
/// <param name="Instance">A valid instance.</param>
/// <param name="Policy">It must serve the scheme.</param>
/// <param name="Traffic">The requests.</param>
/// <param name="Requests">How many to decide, with the warm-up.</param>
internal sealed record Simulation(Instance Instance, PolicyKind Policy, OfferedTraffic Traffic, long Requests)
{
    /// <summary>An empty network is within e^-10 of its steady load after this many mean holding times.</summary>
    private const int HoldingTimesToFill = 10;

    private static readonly TimeSpan BetweenChecks = TimeSpan.FromMilliseconds(10);

    public Scheme Scheme { get; init; } = Scheme.Shared;

    public bool NodeFailures { get; init; }

    public ParameterValues Parameters { get; init; } = ParameterValues.Defaults;

    public int Seed { get; init; } = 1;

    /// <summary>The first requests, which are not counted.</summary>
    public long WarmUp { get; init; } = DefaultWarmUp(Traffic.Load, Requests);

    public TimeSpan TimeLimit { get; init; } = TimeSpan.MaxValue;

    public static long RequestsToFill(double load) => (long)Math.Ceiling(HoldingTimesToFill * load);

    /// <summary>The requests that fill the network, but at most half of all.</summary>
    public static long DefaultWarmUp(double load, long requests) => Math.Min(RequestsToFill(load), requests / 2);

    /// <summary>
    /// Runs several simulations side by side, and returns their points in the same order. A time limit is for all together.
    /// </summary>
    public static SimulationPoint[] RunAll(
        IReadOnlyList<Simulation> simulations, int threads, TimeSpan? limit, Action<long>? advance, CancellationToken cancellation)
    {
        var share = limit / Math.Ceiling((double)simulations.Count / threads) ?? TimeSpan.MaxValue;
        var points = new SimulationPoint[simulations.Count];
        Crew.Share(points.Length, threads, index =>
            points[index] = (simulations[index] with { TimeLimit = share }).Run(null, advance, cancellation));
        return points;
    }

    /// <param name="log">Gets a JSON line for each request.</param>
    /// <param name="advance">Hears now and then how many more requests are decided.</param>
    /// <param name="cancellation">Ends the run with what it has, as the time limit does.</param>
    public SimulationPoint Run(Stream? log = null, Action<long>? advance = null, CancellationToken cancellation = default)
    {
        Policy.CheckServes(Scheme);
        var clock = Stopwatch.StartNew();
        using var run = new Course(this, log);
        var (stride, more) = (1L, true);
        while (more && run.Decided < Requests && clock.Elapsed < TimeLimit && !cancellation.IsCancellationRequested)
        {
            // Reading the clock costs as much as a fast decision, so the stride adapts to the policy's pace.
            var (before, started) = (run.Decided, clock.Elapsed);
            more = run.Advance(Math.Min(stride, Requests - run.Decided));
            advance?.Invoke(run.Decided - before);
            stride = clock.Elapsed - started < BetweenChecks ? Math.Min(2 * stride, 1024) : Math.Max(1, stride / 2);
        }

        return run.ToPoint(clock.Elapsed.TotalSeconds);
    }

    /// <summary>The state of one run.</summary>
    private sealed class Course : IDisposable
    {
        private readonly Simulation simulation;
        private readonly LiveNetwork network;
        private readonly Admission admission;
        private readonly IEnumerator<Arrival> arrivals;
        private readonly DecisionLog? log;
        private readonly Departures departures = new();
        private readonly BatchMeans batches = new();
        private readonly SortedDictionary<Reason, long> blockedBy = [];
        private long moved;

        public Course(Simulation simulation, Stream? log)
        {
            this.simulation = simulation;
            network = new LiveNetwork(simulation.Instance, simulation.NodeFailures);
            admission = new Admission(network, simulation.Policy.Start(network, simulation.Parameters, simulation.Seed));
            arrivals = simulation.Traffic.Arrivals.GetEnumerator();
            this.log = log is null ? null : new DecisionLog(log, network.Graph);
        }

        public long Decided { get; private set; }

        /// <summary>Decides more requests. Returns false if the traffic ran out.</summary>
        public bool Advance(long requests)
        {
            for (; requests > 0 && arrivals.MoveNext(); requests--)
            {
                Serve(arrivals.Current);
            }

            return requests == 0;
        }

        public SimulationPoint ToPoint(double seconds) =>
            new(simulation.Policy.Name, simulation.Traffic.Load, Decided, batches.Count, blockedBy, batches.Interval(), moved, seconds);

        public void Dispose()
        {
            arrivals.Dispose();
            log?.Dispose();
        }

        private void Serve(Arrival arrival)
        {
            while (departures.Next(by: arrival.Time) is { } leaving)
            {
                network.Vacate(leaving);
            }

            Decided++;
            var id = log is null ? "" : arrival.Id ?? Decided.ToString(CultureInfo.InvariantCulture);
            var placement = admission.Decide(arrival.Request, simulation.Scheme);
            if (placement.Working is { } working)
            {
                var connection = new LiveConnection(id, arrival.Request, simulation.Scheme, working);
                network.SetUp(connection, placement.Backup, placement.Moves);
                departures.Add(connection, arrival.Time + arrival.Holding);
            }

            log?.Write(id, arrival, placement);
            if (Decided > simulation.WarmUp)
            {
                Count(placement);
            }
        }

        private void Count(Placement placement)
        {
            batches.Add(placement.Working is null);
            moved += placement.Moves.Length;
            if (placement.Working is null)
            {
                blockedBy[placement.Reason] = blockedBy.GetValueOrDefault(placement.Reason) + 1;
            }
        }
    }
}
