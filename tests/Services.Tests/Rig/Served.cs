namespace Waveplan.Rig;

/// <summary><c>waveplan serve</c> on ports and a folder of its own.</summary>
internal sealed class Served : IDisposable
{
    private readonly string data = Directory.CreateTempSubdirectory("waveplan-").FullName;

    public Served(params string[] arguments)
    {
        var (port, grpcPort) = (ServerProcess.FreePort(), ServerProcess.FreePort());
        (Url, GrpcUrl) = ($"http://127.0.0.1:{port}", $"http://127.0.0.1:{grpcPort}");
        string[] store = arguments.Contains("--mongo") || arguments.Contains("--data") ? [] : ["--data", data];
        Process = ServerProcess.Of("waveplan", ["serve", "--port", $"{port}", "--grpc-port", $"{grpcPort}", .. store, .. arguments]);
        Client = new Client(GrpcUrl);
    }

    /// <summary>Its own folder, which a second replica can be given.</summary>
    public string Data => data;

    public string Url { get; }

    public string GrpcUrl { get; }

    public ServerProcess Process { get; }

    public Client Client { get; }

    public async Task StartAsync()
    {
        await Process.StartAsync();
        await Client.UntilHealthyAsync(Url);
    }

    public void Dispose()
    {
        Client.Dispose();
        Process.Dispose();
        Directory.Delete(data, recursive: true);
    }
}
