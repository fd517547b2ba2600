using Grpc.Core;
using Grpc.Net.Client;
using Waveplan.Hosting;
using Waveplan.V1;

namespace Waveplan.Rig;

/// <summary>A gRPC client of a gateway, which rides out restarts as a real one would.</summary>
internal sealed class Client(string grpcUrl, string? key = null) : IDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    public GrpcChannel Channel { get; } = GrpcChannel.ForAddress(grpcUrl, new GrpcChannelOptions
    {
        HttpHandler = new BearerHandler(new SocketsHttpHandler { EnableMultipleHttp2Connections = true }, key),
        DisposeHttpClient = true,
        MaxReceiveMessageSize = null,
        InitialReconnectBackoff = Pause,
        MaxReconnectBackoff = 4 * Pause,
    });

    public InstanceService.InstanceServiceClient Instances => new(Channel);

    public PathService.PathServiceClient Paths => new(Channel);

    public JobService.JobServiceClient Jobs => new(Channel);

    public DomainService.DomainServiceClient Domains => new(Channel);

    public ConnectionService.ConnectionServiceClient Connections => new(Channel);

    /// <summary>Asks again and again until a condition holds.</summary>
    public static async Task UntilAsync(Func<Task<bool>> condition)
    {
        using var patience = new CancellationTokenSource(ServerProcess.Patience);
        while (!await condition())
        {
            await Task.Delay(Pause, patience.Token);
        }
    }

    public static async Task UntilHealthyAsync(string httpUrl)
    {
        using var http = new HttpClient();
        await UntilAsync(async () => (await http.GetAsync(new Uri($"{httpUrl}/healthz"))).IsSuccessStatusCode);
    }

    public static async Task<T> CallAsync<T>(Func<CallOptions, AsyncUnaryCall<T>> call)
    {
        using var patience = new CancellationTokenSource(ServerProcess.Patience);
        return await CallPolicy.Persistent.CallAsync(call, patience.Token);
    }

    /// <summary>Stores an instance under a new id, and returns the id.</summary>
    public async Task<string> StoreAsync(Instance instance)
    {
        instance.Id = Identity.NewId();
        return (await CallAsync(options => Instances.CreateInstanceAsync(new() { Instance = instance }, options))).Id;
    }

    /// <summary>Creates a job under a new id, and returns the id.</summary>
    public async Task<string> SubmitAsync(Job job)
    {
        var named = job.Clone();
        named.Id = Identity.NewId();
        return (await CallAsync(options => Jobs.CreateJobAsync(new() { Job = named }, options))).Id;
    }

    public Task<Job> GetAsync(string id) => CallAsync(options => Jobs.GetJobAsync(new() { Id = id }, options));

    public Task<Job> CancelAsync(string id) => CallAsync(options => Jobs.CancelJobAsync(new() { Id = id }, options));

    public Task<Job> EndOfAsync(string id) => WatchUntilAsync(id, job => job.EndTime is not null);

    public async Task<Job> RunAsync(Job job) => await EndOfAsync(await SubmitAsync(job));

    /// <summary>The first state of a job that meets a condition.</summary>
    public async Task<Job> WatchUntilAsync(string id, Func<Job, bool> condition)
    {
        var deadline = DateTime.UtcNow + ServerProcess.Patience;
        for (Job? last = null; ; await Task.Delay(Pause))
        {
            try
            {
                using var watch = Jobs.WatchJob(new() { Id = id }, deadline: deadline);
                return await watch.ResponseStream.ReadAllAsync().FirstOrDefaultAsync(job => condition(last = job))
                    ?? throw new InvalidOperationException($"The job ended first: {last}");
            }
            catch (RpcException failure) when (CallPolicy.IsPassing(failure))
            {
                if (DateTime.UtcNow >= deadline)
                {
                    throw new TimeoutException($"The job got no further than: {last}", failure);
                }
            }
        }
    }

    public void Dispose() => Channel.Dispose();
}
