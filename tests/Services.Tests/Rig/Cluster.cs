namespace Waveplan.Rig;

/// <summary>The services as separate processes on one broker. They share a SQLite file.</summary>
internal sealed class Cluster : IDisposable
{
    private readonly string data = Directory.CreateTempSubdirectory("waveplan-").FullName;
    private readonly List<ServerProcess> processes = [];
    private readonly string[] common;

    /// <param name="broker">The broker's URL.</param>
    /// <param name="settings">Further options for every process.</param>
    public Cluster(string broker, params string[] settings)
    {
        var (topology, paths, jobs) = (ServerProcess.FreePort(), ServerProcess.FreePort(), ServerProcess.FreePort());
        var (live, http, grpc) = (ServerProcess.FreePort(), ServerProcess.FreePort(), ServerProcess.FreePort());
        common =
        [
            "--rabbitmq", broker, "--data", data, "--topology-url", UrlOf(topology), "--paths-url", UrlOf(paths),
            "--jobs-url", UrlOf(jobs), "--rwa-dynamic-url", UrlOf(live), .. settings,
        ];
        Add("Gateway", http, "--grpc-port", $"{grpc}");
        Add("Topology", topology);
        Paths = Add("Paths", paths);
        Jobs = Add("Jobs", jobs);
        Add("RwaDynamic", live);
        Url = UrlOf(http);
        Client = new Client(UrlOf(grpc));
    }

    public string Url { get; }

    public Client Client { get; }

    public ServerProcess Paths { get; }

    public ServerProcess Jobs { get; }

    public IReadOnlyList<ServerProcess> Processes => processes;

    /// <summary>A worker that is not yet started, such as "SolverEa".</summary>
    public ServerProcess AddWorker(string service, params string[] settings) => Add(service, 0, settings);

    /// <summary>Starts all that has been added, in no order.</summary>
    public Task StartAsync() => Task.WhenAll(processes.Select(process => process.StartAsync()));

    public void Dispose()
    {
        Client.Dispose();
        processes.ForEach(process => process.Dispose());
        Directory.Delete(data, recursive: true);
    }

    private static string UrlOf(int port) => $"http://127.0.0.1:{port}";

    private ServerProcess Add(string service, int port, params string[] settings)
    {
        processes.Add(ServerProcess.Of($"Waveplan.{service}", [.. common, "--port", $"{port}", .. settings]));
        return processes[^1];
    }
}
