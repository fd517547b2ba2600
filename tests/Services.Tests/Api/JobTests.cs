using Grpc.Core;
using Waveplan.Core;
using Waveplan.Exact;
using Waveplan.Jobs;
using Waveplan.Pipeline.V1;
using static Waveplan.Services.Tests.Samples;
using Status = Waveplan.V1.Status;

namespace Waveplan.Services.Tests;

public sealed class JobTests(Server server)
{
    private readonly Client client = server.Served.Client;

    [Theory]
    [InlineData("'solvers': ['eda']", "solvers[0]")]
    [InlineData("'solvers': ['ea', 'ea']", "solvers")]
    [InlineData("'solvers': ['ea'], 'parameters': {'popluation': '9'}", "parameters.popluation")]
    [InlineData("'solvers': ['ea', 'aco'], 'parameters': {'population': '9'}", "parameters.population")]
    [InlineData("'solvers': ['ea', 'aco'], 'parameters': {'ea.population': '0'}", "parameters.ea.population")]
    [InlineData("'solvers': ['ea'], 'parameters': {'aco.ants': '9'}", "parameters.aco.ants")]
    [InlineData("'parameters': {'nonsense': '1'}", "parameters.nonsense")]
    [InlineData("'solvers': ['ilp'], 'parameters': {'ilp.relaxation': 'some'}", "parameters.ilp.relaxation")]
    [InlineData("'task': {'protect': {}}, 'parameters': {'moves': '-1'}", "parameters.moves")]
    [InlineData("'seeds': [-1]", "seeds")]
    [InlineData("'timeLimit': '0s'", "timeLimit")]
    [InlineData("'timeLimit': '-0.5s'", "timeLimit")]
    [InlineData("'threads': 0", "threads")]
    [InlineData("'state': 'JOB_STATE_SUCCEEDED'", "state")]
    [InlineData("'task': {}", "task")]
    [InlineData("'task': {'assign': {'converters': ['Z']}}", "task.assign.converters[0]")]
    public async Task A_job_that_cannot_run_is_refused_at_creation(string fields, string field)
    {
        var job = V1.Job.Parser.ParseJson($"{{{fields.Replace('\'', '"')}}}");
        job.InstanceId = await client.StoreAsync(Detour());
        job.Task ??= new PlanningTask { Map = new() };

        await AssertRefusedAsync(
            StatusCode.InvalidArgument, field, client.Jobs.CreateJobAsync(new() { Job = job }, cancellationToken: Token));
    }

    [Fact]
    public Task A_job_needs_a_stored_instance() =>
        AssertRefusedAsync(StatusCode.NotFound, "instanceId",
            client.Jobs.CreateJobAsync(new() { Job = Job("none", "map", "ea") }, cancellationToken: Token));

    [Fact]
    public void The_jobs_service_knows_what_every_solver_accepts() => Assert.Equal(
        Planner.Solvers.All.Select(solver => Signature(solver.Name, solver.Parameters)),
        SolverDirectory.All.Select(solver => Signature(solver.Name, solver.Parameters)));

    [Fact]
    public async Task Each_run_of_a_race_gives_the_plan_that_it_gives_alone_and_the_job_keeps_the_best()
    {
        var instance = Sketch.Random(seed: 3, nodes: 10, chords: 8, demands: 24);
        var request = Job(await client.StoreAsync(instance), "map", "ea", seconds: 120);
        request.Seeds.AddRange([1, 2, 3]);
        request.Parameters["ea.evaluations"] = "60";

        var job = await client.RunAsync(request);

        foreach (var run in job.Runs)
        {
            var options =
                new SolveOptions { Solver = "ea", Seed = run.Seed, Parameters = new Dictionary<string, string> { ["evaluations"] = "60" } };
            var plan = await client.Jobs.GetRunPlanAsync(new() { JobId = job.Id, RunId = run.Id }, cancellationToken: Token);
            Assert.Equal(Planner.Solve(instance, job.Task, options, Token).Lightpaths, plan.Lightpaths);
            Assert.False(plan.IsBetterThan(job.Plan, job.Task));
        }
    }

    [Fact]
    public async Task A_proof_by_one_solver_stops_the_others()
    {
        var job = await client.RunAsync(new(Job(await client.StoreAsync(Detour()), "map", "aco", seconds: 3_600)) { Solvers = { "ilp" } });

        AssertSolved(job);
        Assert.Equal((Status.Optimal, 5, 5, StopReason.Proven), (job.Plan.Status, job.Objective, job.Bound, job.Plan.StopReason));
        Assert.Contains("proven optimal", job.Runs[0].StateDetail);
    }

    [Fact]
    public async Task A_cancelled_job_keeps_its_best_plan_and_outlives_its_instance()
    {
        var id = await client.SubmitLongAsync(seconds: 3_600);
        var running = await client.UnderWayAsync(id);
        await client.Instances.DeleteInstanceAsync(new() { Id = running.InstanceId }, cancellationToken: Token);
        await AssertRefusedAsync(
            StatusCode.FailedPrecondition, "id", client.Jobs.DeleteJobAsync(new() { Id = id }, cancellationToken: Token));

        await client.CancelAsync(id);
        var job = await client.EndOfAsync(id);

        Assert.Equal((JobState.Cancelled, StopReason.Cancelled), (job.State, job.Plan.StopReason));
        Assert.Empty(PlanVerifier.Verify(job.Plan));
        Assert.Null(Assert.Single(
            (await client.Jobs.ListJobsAsync(new() { PageSize = 1_000 }, cancellationToken: Token)).Jobs, listed => listed.Id == id).Plan);
    }

    [Fact]
    public async Task The_solvers_of_the_server_are_those_of_the_command_and_each_has_a_worker()
    {
        List<SolverInfo> solvers = [];
        await Client.UntilAsync(async () =>
        {
            var first = await client.Jobs.ListSolversAsync(new() { PageSize = 4 }, cancellationToken: Token);
            var rest = await client.Jobs.ListSolversAsync(new() { PageToken = first.NextPageToken }, cancellationToken: Token);
            solvers = [.. first.Solvers, .. rest.Solvers];
            return solvers.All(solver => solver.Available);
        });

        Assert.Equal(
            Planner.Solvers.All.Select(solver =>
                ($"{solver.Task}".ToLowerInvariant(), solver.Name, solver.Summary, solver.Parameters.Count)),
            solvers.Select(solver => (solver.Task, solver.Name, solver.Summary, solver.Parameters.Count)));
    }

    [Fact]
    public Task The_workers_calls_do_not_pass_the_gateway() => AssertRefusedAsync(
        StatusCode.Unimplemented, "", new WorkService.WorkServiceClient(client.Channel).AttendAsync(new(), cancellationToken: Token));

    [Fact]
    public async Task A_client_that_shares_no_code_with_ours_works_through_reflection()
    {
        var buf = Path.Combine(Folders.Repository, ".ci", "buf");
        Assert.SkipUnless(Shell.Run("sh", "-c", "command -v npx").Status == 0, "buf comes from npm, which is missing.");
        var job = new Job(Job(await client.StoreAsync(Detour()), "assign", "first-fit", seconds: 60)) { Id = "buf" };

        Assert.Contains("waveplan.v1.PathService/FindRoutes", Curl("--list-methods", server.Served.GrpcUrl));
        Curl("--data", $"{new CreateJobRequest { Job = job }}", $"{server.Served.GrpcUrl}/waveplan.v1.JobService/CreateJob");
        Assert.Contains(
            "JOB_STATE_SUCCEEDED", Curl("--data", "{\"id\": \"buf\"}", $"{server.Served.GrpcUrl}/waveplan.v1.JobService/WatchJob"));

        string Curl(params string[] arguments)
        {
            var outcome = Shell.Run(buf, ["curl", "--protocol", "grpc", "--http2-prior-knowledge", .. arguments]);
            Assert.True(outcome.Status == 0, outcome.Errors);
            return outcome.Output;
        }
    }

    private static string Signature(string solver, IEnumerable<Parameter> parameters) =>
        $"{solver}: {string.Join("; ", parameters.Select(parameter => $"{parameter.Name} is {parameter.Accepts}"))}";
}
