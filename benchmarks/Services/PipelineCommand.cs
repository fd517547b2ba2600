using System.CommandLine;
using System.Diagnostics;
using Google.Protobuf.WellKnownTypes;
using Waveplan.Core;
using Waveplan.Exact;
using Waveplan.Formats;
using Waveplan.Rig;
using Waveplan.V1;
using static Waveplan.Benchmarks.Services.Figures;

namespace Waveplan.Benchmarks.Services;

/// <summary>The figures of docs/benchmarks/pipeline.md.</summary>
internal sealed class PipelineCommand : Command
{
    private const int Starts = 5;
    private const int Repeats = 200;
    private const int Burst = 1_000;
    private const int Bursts = 5;
    private const int LongJobs = 4;

    private readonly Argument<FileInfo> network = new("NETWORK") { Description = "A small network." };
    private readonly Argument<FileInfo> ipLinks = new("IP-LINKS") { Description = "Demands for it that map can make survivable." };
    private readonly Option<string> part = new Option<string>("--only") { Description = "Measure one part." }.AcceptOnlyFromAmong(
        "serve", "cluster");

    public PipelineCommand() : base("pipeline", "Start-up, the time added to a job, bursts of jobs, and scaling by workers.")
    {
        Add(network.AcceptExistingOnly());
        Add(ipLinks.AcceptExistingOnly());
        Add(part);
        SetAction(async (parsed, _) =>
        {
            var options = new ReadOptions { Demands = parsed.GetRequiredValue(ipLinks).Load(), IpLinks = true };
            var instance = InstanceReader.Read(parsed.GetRequiredValue(network).Load(), options).Instance;
            if (parsed.GetValue(part) is null or "serve")
            {
                await MeasureServeAsync(instance);
            }

            if (parsed.GetValue(part) is null or "cluster")
            {
                await MeasureClusterAsync(instance);
            }
        });
    }

    private static Job SmallJob(Instance stored) =>
        new() { InstanceId = stored.Id, Task = new() { Assign = new() }, Solvers = { "first-fit" } };

    private static async Task MeasureServeAsync(Instance instance)
    {
        List<double> starts = [];
        for (var start = 0; start < Starts; start++)
        {
            using var fresh = new Served();
            starts.Add(await SecondsAsync(fresh.StartAsync));
        }

        Row("`serve`: start to a healthy `/healthz`", $"{starts.Percentile(0.5):0.00} s (worst of {Starts}: {starts.Max():0.00} s)");
        using var served = new Served();
        await served.StartAsync();
        await Task.Delay(TimeSpan.FromSeconds(10));
        Row("`serve`: resident memory after 10 s idle", $"{served.Process.Megabytes():0} MB");
        await served.Client.StoreAsync(instance);
        await MeasureAddedTimeAsync("`serve`", served.Client, instance);
        await MeasureBurstsAsync("`serve`", served.Client, instance, served.Process);
    }

    private static async Task MeasureClusterAsync(Instance instance)
    {
        using var broker = new PrivateRabbit();
        await broker.Node.StartAsync();
        using var cluster = new Cluster(broker.Url);
        cluster.AddWorker("SolverAuto");
        cluster.AddWorker("SolverAco", "--threads", "1");
        await cluster.StartAsync();
        await Client.UntilHealthyAsync(cluster.Url);
        await cluster.Client.StoreAsync(instance);
        await MeasureAddedTimeAsync("Processes", cluster.Client, instance);
        await MeasureBurstsAsync("Processes", cluster.Client, instance, cluster.Jobs);
        await MeasureScalingAsync(cluster, instance);
    }

    /// <summary>From the request to the plan in the client's hands, less the time of the same solve in this process.</summary>
    private static async Task MeasureAddedTimeAsync(string where, Client client, Instance instance)
    {
        var job = SmallJob(instance);
        List<double> added = [];
        for (var repeat = 0; repeat < Repeats; repeat++)
        {
            var clock = Stopwatch.StartNew();
            Planner.Solve(instance, job.Task, new SolveOptions { Solver = job.Solvers[0] });
            var alone = clock.Elapsed.TotalSeconds;
            added.Add(1_000 * (await SecondsAsync(() => RunAllAsync(client, job, 1)) - alone));
        }

        Row($"{where}: time added to a small job",
            $"{added.Percentile(0.5):0.0} ms (95th percentile {added.Percentile(0.95):0.0} ms; the first job {added[0]:0} ms)");
    }

    private static async Task MeasureBurstsAsync(string where, Client client, Instance instance, ServerProcess watched)
    {
        List<(double Seconds, double Megabytes)> bursts = [];
        for (var burst = 0; burst < Bursts; burst++)
        {
            bursts.Add((await SecondsAsync(() => RunAllAsync(client, SmallJob(instance), Burst)), watched.Megabytes()));
        }

        Row($"{where}: {Bursts} bursts of {Burst:N0} small jobs, all finished",
            $"{string.Join(", ", bursts.Select(burst => $"{burst.Seconds:0.0}"))} s");
        Row($"{where}: memory of the jobs service's process after each",
            $"{string.Join(", ", bursts.Select(burst => $"{burst.Megabytes:0}"))} MB");
    }

    /// <summary>Each job is a fixed number of iterations. Jobs that ran to a time limit would scale however little work they did.</summary>
    private static async Task MeasureScalingAsync(Cluster cluster, Instance instance)
    {
        var job = new Job
        {
            InstanceId = instance.Id,
            Task = new() { Map = new() },
            Solvers = { "aco" },
            TimeLimit = TimeSpan.FromMinutes(10).ToDuration(),
            Parameters = { ["iterations"] = "60000" },
        };
        var warmUp = job.Clone();
        warmUp.Parameters["iterations"] = "6000";
        var one = await WarmSecondsAsync();
        await cluster.AddWorker("SolverAco", "--threads", "1").StartAsync();
        var two = await WarmSecondsAsync();
        Row($"Processes: {LongJobs} long jobs on one and on two single-threaded workers",
            $"{one:0.0} s and {two:0.0} s: {one / two:0.00} times as fast");

        async Task<double> WarmSecondsAsync()
        {
            await RunAllAsync(cluster.Client, warmUp, 2 * LongJobs);
            return await SecondsAsync(() => RunAllAsync(cluster.Client, job, LongJobs));
        }
    }

    /// <summary>Submits jobs all at once, then fetches their plans.</summary>
    private static async Task RunAllAsync(Client client, Job job, int count)
    {
        foreach (var id in await Task.WhenAll(Enumerable.Range(0, count).Select(_ => client.SubmitAsync(job))))
        {
            if (await client.EndOfAsync(id) is { State: not JobState.Succeeded } failed)
            {
                throw new InvalidOperationException($"A job did not succeed: {failed}");
            }
        }
    }
}
