using System.Collections.Concurrent;
using System.Diagnostics;
using Grpc.Core;
using static Waveplan.Services.Tests.TestDomain;

namespace Waveplan.Services.Tests;

/// <summary>The service as a process of its own, with no gateway, which makes twenty starts cheap.</summary>
public sealed class KillTests : IDisposable
{
    private const int Kills = 20;

    private readonly Scratch data = new();
    private readonly Instance instance = Nsfnet(16);
    private readonly ConcurrentBag<string> released = [];

    public void Dispose() => data.Dispose();

    [Fact]
    public async Task Twenty_kills_under_load_lose_no_answer()
    {
        var port = ServerProcess.FreePort();
        using var service = Service(port);
        using var client = new Client($"http://127.0.0.1:{port}");
        await service.StartAsync();
        var domain = await CreateAsync(client, instance);
        var (controllers, random) = (Controllers(domain), new Random(7));
        for (var kill = 0; kill < Kills; kill++)
        {
            await LoadUntilKilledAsync(controllers, client, service, answers: random.Next(20, 1_200));
            await service.StartAsync();
            await AssertKeptAsync(domain, controllers);
        }

        Assert.True((await domain.Get()).Sequence > new RwaDynamic.DomainShelf(null).SnapshotInterval, "The kills must span a snapshot.");
    }

    [Fact]
    public async Task The_survivor_of_two_replicas_goes_on_at_once()
    {
        var (doomedPort, survivorPort) = (ServerProcess.FreePort(), ServerProcess.FreePort());
        using var doomed = Service(doomedPort);
        using var survivor = Service(survivorPort);
        using var first = new Client($"http://127.0.0.1:{doomedPort}");
        using var second = new Client($"http://127.0.0.1:{survivorPort}");
        await doomed.StartAsync();
        await survivor.StartAsync();
        var domain = await CreateAsync(first, instance);
        var controllers = Controllers(domain);

        await LoadUntilKilledAsync(controllers, first, doomed, answers: 300);

        // No call here is tried twice: there is no lease to wait out.
        await Task.WhenAll(controllers.Select(controller => controller.RunAsync(second, 100, window: 16)));
        await AssertKeptAsync(domain with { Client = second }, controllers);
    }

    private Controller[] Controllers(TestDomain domain) =>
        [.. Enumerable.Range(1, 3).Select(seed => new Controller(domain.Id, instance.Network, seed, 30))];

    private ServerProcess Service(int port)
    {
        string[] arguments = ["--port", $"{port}", "--data", data.Folder, "--topology-url", $"http://127.0.0.1:{port}"];

        // A process that lives for a second gains nothing from optimising its code, or from threads that spin.
        var command = new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, "Waveplan.RwaDynamic"), arguments);
        command.Environment["DOTNET_TC_CallCountingDelayMs"] = "EA60";
        command.Environment["DOTNET_TieredPGO"] = "0";
        command.Environment["DOTNET_ThreadPool_UnfairSemaphoreSpinLimit"] = "0";
        return new ServerProcess(command, "Listening on");
    }

    private async Task LoadUntilKilledAsync(Controller[] controllers, Client client, ServerProcess service, int answers)
    {
        var due = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var loads = Array.ConvertAll(controllers, controller => controller.RunAsync(client, long.MaxValue, window: 16, answer =>
        {
            if (answer.Released)
            {
                released.Add(answer.Id);
            }

            _ = Interlocked.Decrement(ref answers) == 0 && due.TrySetResult();
        }));
        await await Task.WhenAny([due.Task, .. loads]);
        service.Running.Kill();
        service.Kill();
        foreach (var load in loads)
        {
            await Assert.ThrowsAsync<RpcException>(() => load);
        }
    }

    private async Task AssertKeptAsync(TestDomain domain, Controller[] controllers)
    {
        var lit = (await domain.VerifiedAsync()).Lightpaths.ToDictionary(lightpath => lightpath.Demand, lightpath => lightpath.Working);
        Assert.All(controllers.SelectMany(controller => controller.Held), held =>
            Assert.Equal(RwaDynamic.ConnectionMessages.ToRoute(held.Working), lit.GetValueOrDefault(held.Id)));
        Assert.DoesNotContain(released, lit.ContainsKey);
    }
}
