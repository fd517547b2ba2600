using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Waveplan.Core;
using Waveplan.Exact;
using Waveplan.Hosting;
using Waveplan.Jobs;
using Waveplan.Paths;
using Waveplan.Pipeline.V1;
using Waveplan.Topology;
using static Waveplan.Services.Tests.Samples;

namespace Waveplan.Services.Tests;

/// <summary>
/// The services in this process, with a solver that shows what it was given, and no worker for the test's own claims to race.
/// </summary>
public sealed class WorkTests : IAsyncLifetime
{
    private readonly Scratch scratch = new();
    private readonly Socket socket = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
    private readonly WebApplication host;
    private readonly Client client;

    public WorkTests()
    {
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var address = new Uri($"http://{socket.LocalEndPoint}");
        var settings =
            new HostSettings { Data = scratch.Folder, TopologyUrl = address, PathsUrl = address, JobsUrl = address, Threads = 5 };
        host = ServiceHost.Build(settings,
            [new TopologyService(), new PathsService(), new JobsService(), new SolverService("solver-ea", new Telltale())], socket);
        client = new Client(address.AbsoluteUri);
    }

    public async ValueTask InitializeAsync() => await host.StartAsync(Token);

    [Fact]
    public async Task A_plan_that_fails_verification_is_never_shown()
    {
        var job = Job(await client.StoreAsync(Detour()), "assign", "first-fit");
        var attempt = new Attempt { JobId = await client.SubmitAsync(job), RunId = "first-fit-1", Token = "mine" };
        var work = new WorkService.WorkServiceClient(client.Channel);
        var claim = new ClaimRunRequest { Attempt = attempt, Service = "solver-auto" };
        var assignment = (await work.ClaimRunAsync(claim, cancellationToken: Token)).Assignment;
        Assert.Equal(assignment, (await work.ClaimRunAsync(claim, cancellationToken: Token)).Assignment);
        var plan = Planner.Solve(assignment.Instance, assignment.Task, new SolveOptions { Solver = "first-fit" }, Token);
        plan.Lightpaths.RemoveAt(0);

        await work.ReportRunAsync(new() { Attempt = attempt, Plan = plan, Ending = Ending.Finished }, cancellationToken: Token);

        job = await client.GetAsync(attempt.JobId);
        Assert.Equal((JobState.Failed, null), (job.State, job.Plan));
        Assert.Contains("fails verification", job.StateDetail);
    }

    [Theory]
    [InlineData(null, 5)]
    [InlineData(3, 3)]
    [InlineData(9, 5)]
    public async Task A_solver_gets_the_jobs_threads_up_to_the_workers_limit_and_its_exception_fails_the_job(int? asked, int given)
    {
        var request = Job(await client.StoreAsync(Detour()), "map", "ea");
        if (asked is { } threads)
        {
            request.Threads = threads;
        }

        var job = await client.RunAsync(request);

        Assert.Equal((JobState.Failed, 1, $"{given} threads"), (job.State, job.Runs[0].Attempts, job.StateDetail));
    }

    [Fact]
    public async Task Routes_are_precomputed_served_to_workers_and_deleted_with_their_instance()
    {
        var instance = Sketch.Random(seed: 1, nodes: 8, chords: 8, demands: 10).WithEveryRule(seed: 1);
        var id = await client.StoreAsync(instance);
        var tables = host.Services.GetRequiredService<RouteTables>();
        await Client.UntilAsync(IsStoredAsync);

        foreach (var (k, cost) in new[] { (3, Cost.Hops), (40, Cost.Hops), (5, Cost.Km) })
        {
            var (problem, stop) = (new Problem(instance, new() { Map = new() { Cost = cost } }),
                new StopRule(TimeSpan.FromDays(99), TimeProvider.System, Token));
            Assert.Equal(PlanningEngine.ComputeCandidates(problem, k, stop),
                host.Services.GetRequiredService<StoredCandidates>().For(instance)(problem, k, stop));
            Assert.NotNull(await tables.FindAsync(id, instance.Digest(), cost == Cost.Km, k, Token));
        }

        await client.Instances.DeleteInstanceAsync(new() { Id = id }, cancellationToken: Token);
        await Client.UntilAsync(async () => !await IsStoredAsync());

        async Task<bool> IsStoredAsync() => await tables.FindAsync(id, instance.Digest(), byKm: false, k: 1, Token) is not null;
    }

    public async ValueTask DisposeAsync()
    {
        client.Dispose();
        await host.StopAsync();
        await host.DisposeAsync();
        socket.Dispose();
        scratch.Dispose();
    }

    private sealed class Telltale : ISolver
    {
        public string Name => "ea";

        public PlanningTask.KindOneofCase Task => PlanningTask.KindOneofCase.Map;

        public string Summary => "";

        public IReadOnlyList<Parameter> Parameters => [];

        public Plan Solve(Problem problem, SolverRun run) => throw new InvalidOperationException($"{run.Threads} threads");
    }
}
