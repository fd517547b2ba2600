using Waveplan.Core;
using Waveplan.Jobs;
using static Waveplan.Services.Tests.Samples;

namespace Waveplan.Services.Tests;

/// <summary>These share one deployment, so they run in turn, and each leaves every process running.</summary>
public sealed class DeploymentTests(Deployment deployment) : IClassFixture<Deployment>
{
    private const double LongEnough = 5;
    private const double Endless = 3_600;

    private readonly Client client = deployment.Cluster.Client;

    public static TheoryData<string, string> Solvers => [.. SolverDirectory.All.Select(solver => (solver.Task, solver.Name))];

    [Theory]
    [MemberData(nameof(Solvers))]
    public async Task A_job_goes_in_through_the_gateway_and_a_verified_plan_comes_out(string task, string solver)
    {
        var request = Job(await client.StoreAsync(Detour()), task, solver, seconds: solver == "aco" ? 3 : 30);
        request.Task.Assign?.Goal = solver == "bco" ? Goal.MostLightpaths : Goal.FewestWavelengths;

        var job = await client.RunAsync(request);

        AssertSolved(job);
        Assert.Equal(solver, job.Plan.Solver);
        Assert.Single(await deployment.EventsOfAsync(job.Id));
    }

    [Fact]
    public async Task A_job_whose_worker_is_killed_finishes_on_the_next()
    {
        var id = await client.SubmitLongAsync(LongEnough);
        await client.UnderWayAsync(id);

        deployment.Aco.Kill();
        await deployment.Aco.StartAsync();

        Assert.InRange((await AssertFinishesOnceAsync(id)).Runs[0].Attempts, 2, JobRules.MostAttempts);
    }

    [Fact]
    public async Task A_job_finishes_though_the_jobs_service_is_killed()
    {
        var (running, waiting) = (await client.SubmitLongAsync(LongEnough), await SubmitShortAsync());
        await client.UnderWayAsync(running);

        deployment.Cluster.Jobs.Kill();
        await deployment.Cluster.Jobs.StartAsync();

        await AssertFinishesOnceAsync(running);
        await AssertFinishesOnceAsync(waiting);
    }

    [Fact]
    public async Task Jobs_finish_though_the_broker_restarts_and_are_accepted_while_it_is_down()
    {
        var running = await client.SubmitLongAsync(LongEnough);
        await client.UnderWayAsync(running);

        var heard = deployment.Aco.Output.Length;
        await deployment.Broker.StopAsync();
        var meanwhile = await SubmitShortAsync();
        using var http = new HttpClient();
        await Client.UntilAsync(async () => !(await http.GetAsync($"{deployment.Cluster.Url}/healthz", Token)).IsSuccessStatusCode);
        await Client.UntilAsync(() => Task.FromResult(deployment.Aco.Output[heard..].Contains("Waiting for the broker")));
        await deployment.Broker.StartAsync();

        await AssertFinishesOnceAsync(running);
        await AssertFinishesOnceAsync(meanwhile);
    }

    [Fact]
    public async Task A_command_that_arrives_twice_starts_no_second_attempt()
    {
        using var idle = deployment.Cluster.AddWorker("SolverAco");
        await idle.StartAsync();
        var id = await client.SubmitLongAsync(Endless);
        await client.UnderWayAsync(id);

        await deployment.RepeatCommandAsync(id);
        AssertSolved(await client.EndOfAsync(await SubmitShortAsync()));
        await client.CancelAsync(id);
        var ended = await client.EndOfAsync(id);
        await deployment.RepeatCommandAsync(id);
        AssertSolved(await client.EndOfAsync(await SubmitShortAsync()));

        Assert.Equal(1, ended.Runs[0].Attempts);
        Assert.Equal(ended, await client.GetAsync(id));
        Assert.Single(await deployment.EventsOfAsync(id));
        Assert.Equal(0, await idle.TerminateAsync());
    }

    [Fact]
    public async Task A_job_with_no_worker_waits_says_so_and_runs_when_one_starts()
    {
        deployment.Aco.Kill();
        await deployment.OnBrokerAsync(channel => channel.QueueDeleteAsync("waveplan-solver-aco", ifUnused: false, ifEmpty: false));
        var id = await SubmitShortAsync();

        var waiting = await client.WatchUntilAsync(id, job => job.StateDetail == "waiting: no worker of solver-aco is running.");
        await deployment.Aco.StartAsync();

        Assert.Equal(JobState.Queued, waiting.State);
        await AssertFinishesOnceAsync(id);
    }

    [Fact]
    public async Task A_job_that_crashes_every_worker_fails_with_a_reason_and_keeps_its_best_plan()
    {
        var id = await client.SubmitLongAsync(Endless);
        for (var attempt = 1; attempt <= JobRules.MostAttempts; attempt++)
        {
            await client.UnderWayAsync(id, attempt);
            deployment.Aco.Kill();
            await deployment.Aco.StartAsync();
        }

        var job = await client.EndOfAsync(id);

        Assert.Equal(JobState.Failed, job.State);
        Assert.Contains("crashed or was killed in each of 3 attempts", job.StateDetail);
        Assert.Empty(PlanVerifier.Verify(job.Plan));
        Assert.Equal(job.StateDetail, (string)Assert.Single(await deployment.EventsOfAsync(id))["message"]["stateDetail"]);
    }

    [Fact]
    public async Task A_solve_that_outlasts_the_consumer_timeout_finishes_in_one_attempt()
    {
        var before = await deployment.Broker.ConsumerTimeoutsAsync();

        var job = await AssertFinishesOnceAsync(await client.SubmitLongAsync(seconds: 8));

        await Client.UntilAsync(async () => await deployment.Broker.ConsumerTimeoutsAsync() > before);
        Assert.Equal((1, StopReason.TimeLimit), (job.Runs[0].Attempts, job.Plan.StopReason));
    }

    [Fact]
    public async Task A_worker_that_is_told_to_stop_hands_its_run_back_with_its_plan()
    {
        var id = await client.SubmitLongAsync(Endless);
        await client.UnderWayAsync(id);

        Assert.Equal(0, await deployment.Aco.TerminateAsync());
        var job = await client.GetAsync(id);
        await deployment.Aco.StartAsync();

        Assert.Equal((JobState.Queued, 0, 5), (job.State, job.Runs[0].Attempts, job.Plan.Objective));
        await client.UnderWayAsync(id);
        await client.CancelAsync(id);
        Assert.Equal(JobState.Cancelled, (await client.EndOfAsync(id)).State);
    }

    [Fact]
    public async Task A_worker_computes_its_own_routes_while_the_paths_service_is_down()
    {
        deployment.Cluster.Paths.Kill();

        var job = await client.EndOfAsync(await SubmitShortAsync());
        await deployment.Cluster.Paths.StartAsync();

        AssertSolved(job);
    }

    private async Task<string> SubmitShortAsync()
    {
        var job = Job(await client.StoreAsync(Detour()), "map", "aco", seconds: 60);
        job.Parameters["iterations"] = "20";
        return await client.SubmitAsync(job);
    }

    /// <summary>A crash between publishing and noting it may repeat the event, but never with another id or content.</summary>
    private async Task<Job> AssertFinishesOnceAsync(string id)
    {
        var job = await client.EndOfAsync(id);
        AssertSolved(job);
        var heard = Assert.Single(
            (await deployment.EventsOfAsync(id)).DistinctBy(envelope => $"{envelope["messageId"]} {envelope["message"]}"));
        var finished = JobFinished.Parser.ParseJson($"{heard["message"]}");
        Assert.Equal((job.State, job.Plan.Status, job.Objective, job.EndTime),
            (finished.State, finished.Status, finished.Objective, finished.EndTime));
        return job;
    }
}
