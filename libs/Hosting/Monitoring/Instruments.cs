using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Waveplan.Hosting;

/// <summary>Waveplan's own spans and metrics. They cost next to nothing while nobody listens.</summary>
internal static class Instruments
{
    public const string Name = "Waveplan";

    private static readonly Meter Meter = new(Name);
    private static readonly double[] JobSeconds = [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1_000, 3_600];

    public static ActivitySource Spans { get; } = new(Name);

    public static Histogram<double> QueueWait { get; } =
        Histogram("waveplan.queue_wait", "s", "From a job's creation until a worker starts one of its runs.", JobSeconds);

    public static Histogram<double> SolveTime { get; } = Histogram("waveplan.solve_time", "s", "The search of one run.", JobSeconds);

    public static Histogram<double> Gap { get; } = Histogram(
        "waveplan.gap", null, "Between a run's plan and its bound, as a share of the larger.", [0, 0.001, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5]);

    public static Histogram<double> DecisionTime { get; } = Histogram(
        "waveplan.decision_time", "s", "The policy's time for one connection.", [1e-5, 3e-5, 1e-4, 3e-4, 0.001, 0.003, 0.01, 0.03, 0.1, 1]);

    public static Counter<long> Decisions { get; } =
        Meter.CreateCounter<long>("waveplan.decisions", description: "Requests for connections, granted or blocked.");

    public static Counter<long> Refusals { get; } =
        Meter.CreateCounter<long>("waveplan.refusals", description: "Requests that reached no method, by HTTP status.");

    public static KeyValuePair<string, object?> Tag(string name, object value) => new(name, value);

    /// <summary>Counts a decision on a connection, which began at a timestamp of <see cref="Stopwatch"/>.</summary>
    public static void Decided(string domain, bool granted, long start)
    {
        DecisionTime.Record(Stopwatch.GetElapsedTime(start).TotalSeconds, Tag("domain", domain));
        Decisions.Add(1, Tag("domain", domain), Tag("outcome", granted ? "granted" : "blocked"));
    }

    private static Histogram<double> Histogram(string name, string? unit, string description, double[] buckets) =>
        Meter.CreateHistogram(name, unit, description, advice: new InstrumentAdvice<double> { HistogramBucketBoundaries = buckets });
}
