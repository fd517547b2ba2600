using static Waveplan.Services.Tests.Samples;

namespace Waveplan.Services.Tests;

/// <summary>The planning commands with <c>--server</c>.</summary>
public sealed class ServerOptionTests(Server server) : IDisposable
{
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("map --solver ea --seed 7 --set evaluations=80 --set k=20 --cost km --threads 1")]
    [InlineData("protect --solver greedy --scheme dedicated --node-failures --wavelengths 2")]
    [InlineData("assign --solver bco --goal most-lightpaths --wavelengths 3 --one-way --converters N1")]
    public void The_plan_and_the_exit_status_are_those_of_a_local_run(string command)
    {
        var file = scratch.Write("net.json", Sketch.Random(seed: 5, nodes: 8, chords: 5, demands: 14));
        string[] arguments = [.. command.Split(' '), "--time-limit", "120", "--json", file];

        var (local, remote) = (Shell.Waveplan(arguments), Shell.Waveplan([.. arguments, "--server", server.Served.Url]));

        Assert.Equal(local.Status, remote.Status);
        Assert.Equal(local.Errors.Split('\n'), remote.Errors.Split('\n').Where(IsNoWait));
        Assert.Equal(Timeless(local.Plan), Timeless(remote.Plan));

        static bool IsNoWait(string line) => !line.StartsWith("note: waiting", StringComparison.Ordinal);
    }

    [Fact]
    public async Task Ctrl_C_keeps_the_best_plan_and_leaves_nothing_on_the_server()
    {
        var (client, file) = (server.Served.Client, scratch.Write("net.json", Detour()));
        using var command = Shell.Start(Shell.WaveplanPath,
            "map", file, "--solver", "aco", "--time-limit", "3599", "--threads", "3", "--json", "--server", server.Served.Url);
        Job job = null;
        await Client.UntilAsync(async () =>
            (job = (await ListAsync()).FirstOrDefault(job => job is { TimeLimit.Seconds: 3599, HasObjective: true })) is not null);

        ServerProcess.Signal(command, "INT");
        var outcome = Shell.Finish(command);

        Assert.Equal((0, StopReason.Cancelled, 5, 3), (outcome.Status, outcome.Plan.StopReason, outcome.Plan.Objective, job.Threads));
        Assert.DoesNotContain(await ListAsync(), listed => listed.Id == job.Id);
        Assert.Equal(404, (await server.RestAsync($"GET /v1/instances/{job.InstanceId}")).Status);

        async Task<IEnumerable<Job>> ListAsync() =>
            (await client.Jobs.ListJobsAsync(new() { PageSize = 1_000 }, cancellationToken: Token)).Jobs;
    }

    [Fact]
    public void A_wrong_address_gets_one_line_that_says_so()
    {
        var file = scratch.Write("net.json", Detour());
        using var closed = new ClosedPort();

        AssertSays(2, "--server takes a gateway's HTTP address", $"{closed}");
        AssertSays(3, "is not the HTTP address of a Waveplan gateway", server.Served.GrpcUrl);
        AssertSays(3, "cannot reach", $"http://{closed}");

        void AssertSays(int status, string words, string address)
        {
            var outcome = Shell.Waveplan("assign", file, "--server", address);
            Assert.Equal(status, outcome.Status);
            Assert.Contains(words, outcome.Errors.Split('\n')[0]);
        }
    }

    public void Dispose() => scratch.Dispose();

    private static Plan Timeless(Plan plan)
    {
        plan.SolveSeconds = 0;
        plan.Progress.Clear();
        return plan;
    }
}
