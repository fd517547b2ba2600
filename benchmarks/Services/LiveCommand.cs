using System.CommandLine;
using System.Diagnostics;
using Waveplan.Formats;
using Waveplan.Rig;
using Waveplan.V1;
using static Waveplan.Benchmarks.Services.Figures;

namespace Waveplan.Benchmarks.Services;

/// <summary>The figures of docs/benchmarks/live.md.</summary>
internal sealed class LiveCommand : Command
{
    private const string DomainId = "measured";
    private const int Window = 256;
    private const int Slices = 10;
    private const int LoneRequests = 2_000;
    private const int LiveAtRestart = 10_000;
    private const int Restarts = 3;

    /// <summary>Just short of the second snapshot, so that a restart has nearly the most to replay.</summary>
    private const int EventsAtRestart = 19_000;

    private readonly Argument<FileInfo> network = new("NETWORK") { Description = "A network of NSFNET's size." };
    private readonly Option<int> requests = new("--requests") { Description = "For the stream.", DefaultValueFactory = _ => 1_000_000 };
    private readonly Option<int> held = new("--held") { Description = "Connections kept up.", DefaultValueFactory = _ => 300 };
    private readonly Option<string> part =
        new Option<string>("--only") { Description = "Measure one part." }.AcceptOnlyFromAmong("stream", "lone", "restart");

    public LiveCommand() : base("live", "Live provisioning: a pipelined stream, memory, lone requests, restart and takeover.")
    {
        Add(network.AcceptExistingOnly());
        Add(requests);
        Add(held);
        Add(part);
        SetAction(async (parsed, _) =>
        {
            var instance = InstanceReader.Read(parsed.GetRequiredValue(network).Load(), new ReadOptions()).Instance;
            instance.Network.Wavelengths = 96;
            if (parsed.GetValue(part) is null or "stream")
            {
                await MeasureStreamAsync(instance, parsed.GetValue(requests), parsed.GetValue(held));
            }

            if (parsed.GetValue(part) is null or "lone")
            {
                await MeasureLoneAsync(instance, parsed.GetValue(held));
            }

            if (parsed.GetValue(part) is null or "restart")
            {
                await MeasureRestartAsync(instance);
            }
        });
    }

    private static async Task<Controller> StartAsync(Served served, Instance instance, int held)
    {
        await served.StartAsync();
        await served.Client.Domains.CreateDomainAsync(new() { Domain = new() { Id = DomainId, Instance = instance } });
        return new Controller(DomainId, instance.Network, 1, held);
    }

    private static async Task MeasureStreamAsync(Instance instance, int requests, int held)
    {
        using var served = new Served();
        var controller = await StartAsync(served, instance, held);
        List<(double Seconds, long Stored, double Megabytes)> marks = [(0, 0, 0)];
        var (clock, answered) = (Stopwatch.StartNew(), 0);
        await controller.RunAsync(served.Client, requests, Math.Min(Window, held), _ =>
        {
            if (++answered % (requests / Slices) == 0)
            {
                marks.Add((clock.Elapsed.TotalSeconds, controller.Stored, served.Process.Megabytes()));
            }
        });
        var rates = marks.Zip(marks.Skip(1), (from, to) => $"{(to.Stored - from.Stored) / (to.Seconds - from.Seconds):N0}");
        Row($"One stream, {requests:N0} requests: stored decisions a second", $"{controller.Stored / marks[^1].Seconds:N0}");
        Row("The same in each tenth", string.Join("; ", rates));
        Row("Server CPU time for each request", $"{served.Process.Running.TotalProcessorTime.TotalMicroseconds / requests:0} µs");
        Row("Blocked, and so not counted", $"{controller.Blocked:N0}");
        Row("Resident memory after each tenth", $"{string.Join(", ", marks.Skip(1).Select(mark => $"{mark.Megabytes:0}"))} MB");
    }

    private static async Task MeasureLoneAsync(Instance instance, int held)
    {
        using var served = new Served();
        var controller = await StartAsync(served, instance, held);
        await controller.RunAsync(served.Client, 20_000, window: 64);
        var connections = served.Client.Connections;
        await using var probe =
            new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        List<(double Sync, double SetUp, double Release)> samples = [];
        for (var i = 0; i < 2 * LoneRequests; i++)
        {
            var pair = controller.Held.ElementAt(i % controller.Held.Count);
            var request = new Connection { Id = $"lone-{i}", Source = pair.Source, Target = pair.Target };
            samples.Add((
                await SecondsAsync(() => SyncAsync(probe)),
                await SecondsAsync(async () => await connections.CreateConnectionAsync(new() { Domain = DomainId, Connection = request })),
                await SecondsAsync(async () => await connections.DeleteConnectionAsync(new() { Domain = DomainId, Id = request.Id }))));
        }

        samples.RemoveRange(0, LoneRequests);
        Row("One disk sync", Spread(samples.ConvertAll(sample => sample.Sync)));
        Row("A lone set-up", Spread(samples.ConvertAll(sample => sample.SetUp)));
        Row("A lone release", Spread(samples.ConvertAll(sample => sample.Release)));

        static string Spread(List<double> seconds) =>
            $"{1_000 * seconds.Percentile(0.5):0.00} ms (99th percentile {1_000 * seconds.Percentile(0.99):0.00} ms)";
    }

    /// <summary>Overwrites one page, as a commit to SQLite's write-ahead log does.</summary>
    private static Task SyncAsync(FileStream file)
    {
        file.Position = 0;
        file.Write(new byte[4_096]);
        file.Flush(flushToDisk: true);
        return Task.CompletedTask;
    }

    /// <summary>Each time runs from the kill until a new connection is stored and answered.</summary>
    private static async Task MeasureRestartAsync(Instance instance)
    {
        var roomy = instance.Clone();
        roomy.Network.Wavelengths = 2_560;
        using var served = new Served();
        var controller = await StartAsync(served, roomy, LiveAtRestart);
        var domain = new Domain();
        while (domain.Sequence < EventsAtRestart)
        {
            await controller.RunAsync(served.Client, 500, Window);
            domain = await served.Client.Domains.GetDomainAsync(new() { Id = DomainId });
        }

        List<double> restarts = [];
        for (var restart = 0; restart < Restarts; restart++)
        {
            served.Process.Kill();
            restarts.Add(await SecondsAsync(async () =>
            {
                await served.Process.StartAsync();
                await SetUpOneAsync(served, roomy);
            }));
        }

        Row($"Restart with {domain.ConnectionCount:N0} connections, after {domain.Sequence:N0} events",
            $"{string.Join(", ", restarts.Select(time => $"{time:0.00}"))} s");
        Row("CPU time of the last restart", $"{served.Process.Running.TotalProcessorTime.TotalSeconds:0.00} s");
        using var survivor = new Served("--data", served.Data);
        await survivor.StartAsync();
        await new Controller(DomainId, roomy.Network, 2, 100).RunAsync(served.Client, 2_000, window: 64);
        served.Process.Kill();
        Row("Takeover by a second replica", $"{await SecondsAsync(() => SetUpOneAsync(survivor, roomy)):0.00} s");
    }

    private static Task<Connection> SetUpOneAsync(Served served, Instance instance)
    {
        var nodes = instance.Network.Nodes;
        var request = new Connection { Id = $"{Guid.NewGuid()}", Source = nodes[0].Id, Target = nodes[1].Id };
        return Client.CallAsync(
            options => served.Client.Connections.CreateConnectionAsync(new() { Domain = DomainId, Connection = request }, options));
    }
}
