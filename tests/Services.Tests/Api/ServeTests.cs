using static Waveplan.Services.Tests.Samples;

namespace Waveplan.Services.Tests;

public sealed class ServeTests(Server server)
{
    [Theory]
    [InlineData("KILL")]
    [InlineData("TERM")]
    public async Task Jobs_accepted_just_before_a_signal_finish_after_the_restart(string signal)
    {
        using var served = new Served();
        await served.StartAsync();
        var instance = await served.Client.StoreAsync(Detour());
        var running = await served.Client.SubmitLongAsync(seconds: 4);
        await served.Client.UnderWayAsync(running);
        var accepted = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ =>
            served.Client.SubmitAsync(new(Job(instance, "map", "aco", seconds: 60)) { Parameters = { ["iterations"] = "20" } })));

        if (signal == "TERM")
        {
            Assert.Equal(0, await served.Process.TerminateAsync());
        }

        served.Process.Kill();
        await served.StartAsync();

        Assert.All(await Task.WhenAll(accepted.Append(running).Select(served.Client.EndOfAsync)), AssertSolved);
        Assert.Equal(0, await served.Process.TerminateAsync());
    }

    [Theory]
    [InlineData("waveplan serve --data DATA --host example", "--host")]
    [InlineData("waveplan serve --mongo mongodb://CLOSED --data DATA", "--data")]
    [InlineData("waveplan serve --mongo postgres://user:secret@CLOSED", "--mongo")]
    [InlineData("waveplan serve --data DATA --rabbitmq http://user:secret@CLOSED", "--rabbitmq")]
    [InlineData("waveplan serve --data DATA --rabbitmq amqp://secret@CLOSED", "--rabbitmq")]
    [InlineData("waveplan serve --data DATA --rabbitmq amqp://user:secret@CLOSED/two/names", "--rabbitmq")]
    [InlineData("waveplan serve --data DATA --port 9000 --grpc-port 9000", "--grpc-port")]
    [InlineData("waveplan serve --data DATA/file", "--data")]
    [InlineData("Waveplan.Topology --data DATA", "WAVEPLAN_RABBITMQ")]
    [InlineData("Waveplan.Gateway", "--topology-url")]
    [InlineData("Waveplan.Jobs --lease-second 5", "Did you mean \"--lease-seconds\"?")]
    [InlineData("Waveplan.SolverEa --threads many", "--threads")]
    public void A_bad_setting_is_named_and_stops_the_start(string command, string words)
    {
        using var scratch = new Scratch();
        scratch.Write("file", "not a folder");
        using var closed = new ClosedPort();
        var parts = command.Replace("CLOSED", $"{closed}").Split(' ').Select(word => word.Replace("DATA", scratch.Folder)).ToArray();

        var outcome = Shell.Run(Path.Combine(AppContext.BaseDirectory, parts[0]), parts[1..]);

        Assert.Equal(2, outcome.Status);
        Assert.Contains(words, outcome.Errors);
        Assert.DoesNotContain("secret", outcome.Errors);
    }

    [Fact]
    public void A_port_that_is_taken_gets_one_line()
    {
        using var scratch = new Scratch();

        var outcome = Shell.Waveplan("serve", "--data", scratch.Folder, "--port", $"{new Uri(server.Served.Url).Port}", "--grpc-port", "0");

        Assert.Equal(3, outcome.Status);
        Assert.Contains("address already in use", Assert.Single(outcome.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    [Fact]
    public void Each_bad_setting_is_named_as_serve_takes_it()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs env.");
        using var scratch = new Scratch();

        var outcome = Shell.Run(
            "env", "WAVEPLAN_API_KEYS=a:admin:0123456789abcdef,b:read:short", Shell.WaveplanPath, "serve", "--data", scratch.Folder);

        Assert.Equal(2, outcome.Status);
        Assert.Matches("WAVEPLAN_API_KEYS: entry 1: .*\nWAVEPLAN_API_KEYS: entry 2: ", outcome.Errors);
    }
}
