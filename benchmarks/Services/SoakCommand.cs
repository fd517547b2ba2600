using System.CommandLine;
using Waveplan.Formats;
using Waveplan.Rig;
using Waveplan.V1;
using static Waveplan.Benchmarks.Services.Figures;

namespace Waveplan.Benchmarks.Services;

/// <summary>Keeps jobs and connections flowing while processes are killed, and then looks for all that was acknowledged.</summary>
internal sealed class SoakCommand : Command
{
    private readonly Argument<FileInfo> network = new("NETWORK") { Description = "A small network with demands." };
    private readonly Option<double> minutes = new("--minutes") { Description = "How long the load lasts.", DefaultValueFactory = _ => 10 };
    private readonly Option<int> seed = new("--seed") { Description = "Chooses victims and requests.", DefaultValueFactory = _ => 1 };

    public SoakCommand() : base("soak", "Kills and restarts services and the broker under load. Exit status 1 if anything is lost.")
    {
        Add(network.AcceptExistingOnly());
        Add(minutes);
        Add(seed);
        SetAction((parsed, _) =>
        {
            var instance = InstanceReader.Read(parsed.GetRequiredValue(network).Load(), new ReadOptions()).Instance;
            return RunAsync(instance, TimeSpan.FromMinutes(parsed.GetValue(minutes)), parsed.GetValue(seed));
        });
    }

    private static async Task<int> RunAsync(Instance instance, TimeSpan duration, int seed)
    {
        using var broker = new PrivateRabbit();
        using var cluster = new Cluster(broker.Url, "--lease-seconds", "5", "--threads", "1");
        cluster.AddWorker("SolverAuto");
        cluster.AddWorker("SolverEda");
        await Task.WhenAll(cluster.StartAsync(), broker.Node.StartAsync());
        await Client.UntilHealthyAsync(cluster.Url);
        var load = await SoakLoad.StartAsync(cluster.Client, instance, seed);

        using var end = new CancellationTokenSource(duration);
        var havoc = RestartAsync([broker.Node, .. cluster.Processes], broker.Node, new Random(seed), end.Token);
        await Task.WhenAll(havoc, load.SubmitJobsAsync(end.Token), load.ProvisionAsync(end.Token));
        await load.AuditAsync();

        var (kills, stops, ofBroker) = await havoc;
        Row($"Restarts in {duration.TotalMinutes} minutes", $"{kills} after SIGKILL ({ofBroker} of the broker), {stops} after SIGTERM");
        Row("Acknowledged", $"{load.Jobs:N0} jobs with their instances, {load.SetUps:N0} set-ups, {load.Releases:N0} releases");
        Row("Lost or wrong", $"{load.Faults.Count}");
        load.Faults.ToList().ForEach(Console.Error.WriteLine);
        return load.Faults.IsEmpty && load.Jobs > 0 && load.SetUps > 0 ? 0 : 1;
    }

    /// <summary>Each round takes every process once, in a new order. One in four services gets SIGTERM, and the rest SIGKILL.</summary>
    private static async Task<(int Kills, int Stops, int OfBroker)> RestartAsync(
        ServerProcess[] processes, ServerProcess broker, Random random, CancellationToken end)
    {
        var (kills, stops, ofBroker) = (0, 0, 0);
        for (var turn = 0; !end.IsCancellationRequested; turn++)
        {
            await Task.Delay(random.Next(1_000, 5_000), CancellationToken.None);
            var victim = processes[turn % processes.Length];
            if (victim != broker && random.Next(4) == 0)
            {
                if (await victim.TerminateAsync() != 0)
                {
                    throw new InvalidOperationException($"It did not drain:\n{victim.Output}");
                }

                stops++;
            }
            else
            {
                victim.Kill();
                (kills, ofBroker) = (kills + 1, ofBroker + (victim == broker ? 1 : 0));
            }

            await victim.StartAsync();
            if ((turn + 1) % processes.Length == 0)
            {
                random.Shuffle(processes);
            }
        }

        return (kills, stops, ofBroker);
    }
}
