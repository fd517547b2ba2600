using System.Collections.Concurrent;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Waveplan.Core;
using Waveplan.Rig;
using Waveplan.V1;

namespace Waveplan.Benchmarks.Services;

/// <summary>The clients of a soak. They repeat each call until it is answered, and remember every answer.</summary>
internal sealed class SoakLoad(Client client, Instance instance, int seed)
{
    private const string Domain = "soak";
    private const int MostHeld = 100;

    private readonly List<Job> jobs = [];
    private readonly Queue<Connection> held = [];

    public ConcurrentQueue<string> Faults { get; } = [];

    public int Jobs => jobs.Count;

    public int SetUps { get; private set; }

    public int Releases { get; private set; }

    public static async Task<SoakLoad> StartAsync(Client client, Instance instance, int seed)
    {
        var request = new CreateDomainRequest { Domain = new() { Id = Domain, Instance = instance } };
        await Client.CallAsync(call => client.Domains.CreateDomainAsync(request, call));
        return new SoakLoad(client, instance, seed);
    }

    /// <summary>One job in four searches for a second, so that kills also find runs under way.</summary>
    public async Task SubmitJobsAsync(CancellationToken end)
    {
        for (; !end.IsCancellationRequested; await Task.Delay(500, CancellationToken.None))
        {
            var job = jobs.Count % 4 == 0
                ? new Job { Task = new() { Protect = new() }, Solvers = { "eda" }, TimeLimit = TimeSpan.FromSeconds(1).ToDuration() }
                : new Job { Task = new() { Assign = new() }, Solvers = { "first-fit" } };
            job.InstanceId = await client.StoreAsync(instance.Clone());
            job.Id = await client.SubmitAsync(job);
            jobs.Add(job);
        }
    }

    public async Task ProvisionAsync(CancellationToken end)
    {
        var random = new Random(seed);
        for (; !end.IsCancellationRequested; await Task.Delay(10, CancellationToken.None))
        {
            var ends = instance.Network.Nodes.ToArray();
            random.Shuffle(ends);
            await SetUpAsync(new Connection { Id = $"c{SetUps}", Source = ends[0].Id, Target = ends[1].Id });
            if (held.Count > MostHeld)
            {
                await ReleaseAsync(held.Dequeue());
            }
        }
    }

    /// <summary>Every job must end with a valid plan, and the domain must hold exactly what was set up and not released.</summary>
    public async Task AuditAsync()
    {
        foreach (var job in jobs)
        {
            await ExpectAsync($"instance {job.InstanceId}", async () =>
                (await Client.CallAsync(call => client.Instances.GetInstanceAsync(new() { Id = job.InstanceId }, call)))
                    .Network.Equals(instance.Network));
            await ExpectAsync($"job {job.Id}", async () =>
                await client.EndOfAsync(job.Id) is { State: JobState.Succeeded, Plan: { } plan } && !PlanVerifier.Verify(plan).Any());
        }

        foreach (var connection in held)
        {
            await ExpectHeldAsync(connection);
        }

        await ExpectAsync("the domain's plan", async () =>
            await Client.CallAsync(call => client.Domains.ExportDomainAsync(new() { Domain = Domain }, call)) is var plan
            && plan.Lightpaths.Count == held.Count && !PlanVerifier.Verify(plan).Any());
    }

    private async Task SetUpAsync(Connection wanted)
    {
        try
        {
            held.Enqueue(await Client.CallAsync(
                call => client.Connections.CreateConnectionAsync(new() { Domain = Domain, Connection = wanted }, call)));
            SetUps++;
        }
        catch (RpcException blocked) when (blocked.StatusCode == StatusCode.FailedPrecondition)
        {
            // A blocked request promises nothing.
        }
    }

    /// <summary>A repeated release finds nothing, as would that of a lost connection, so the connection is looked up first.</summary>
    private async Task ReleaseAsync(Connection connection)
    {
        await ExpectHeldAsync(connection);
        Releases++;
        try
        {
            await Client.CallAsync(call => client.Connections.DeleteConnectionAsync(new() { Domain = Domain, Id = connection.Id }, call));
        }
        catch (RpcException gone) when (gone.StatusCode == StatusCode.NotFound)
        {
            // The first try was stored, and its answer was cut off.
        }
    }

    private Task ExpectHeldAsync(Connection connection) => ExpectAsync($"connection {connection.Id}", async () =>
        (await Client.CallAsync(call => client.Connections.GetConnectionAsync(new() { Domain = Domain, Id = connection.Id }, call)))
        .Working.Equals(connection.Working));

    private async Task ExpectAsync(string what, Func<Task<bool>> isIntact)
    {
        try
        {
            if (!await isIntact())
            {
                Faults.Enqueue($"{what} is not as it should be.");
            }
        }
        catch (Exception failure) when (failure is RpcException or TimeoutException)
        {
            Faults.Enqueue($"{what}: {failure.Message}");
        }
    }
}
