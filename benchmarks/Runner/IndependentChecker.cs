using Waveplan.Core;
using Waveplan.Provisioning;
using Waveplan.V1;

namespace Waveplan.Benchmarks;

/// <summary>Runs a plan or a simulation log through an outside checker that shares no code with Waveplan.</summary>
internal static class IndependentChecker
{
    public static void Confirm(string script, Plan plan) =>
        Confirm(script, plan.Task.Name(), plan.Instance, file => File.WriteAllText(file, plan.ToString()), Flags(plan));

    /// <summary>Runs the simulation, and checks its log.</summary>
    public static void Confirm(string script, Simulation simulation) => Confirm(
        script, "simulate", simulation.Instance,
        file =>
        {
            using var log = File.Create(file);
            simulation.Run(log);
        },
        [$"--scheme={simulation.Scheme.ToString().ToLowerInvariant()}"]);

    private static void Confirm(string script, string task, Instance instance, Action<string> writeResult, IEnumerable<string> flags)
    {
        var folder = Directory.CreateTempSubdirectory("waveplan-").FullName;
        try
        {
            var (instanceFile, resultFile) = (Path.Combine(folder, "instance.json"), Path.Combine(folder, "result.json"));
            File.WriteAllText(instanceFile, instance.ToString());
            writeResult(resultFile);
            if (Peer.Run(Peer.Python, [script, task, instanceFile, resultFile, .. flags]).Status != 0)
            {
                throw new InvalidOperationException($"The checker refused the result for {instance.Name}.");
            }
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static IEnumerable<string> Flags(Plan plan)
    {
        var task = plan.Task;
        (bool Holds, string Flag)[] flags =
        [
            (!plan.IsComplete(task), "--partial"),
            (task.HasNodeFailures(), "--node-failures"),
            (task.CostsKm(), "--cost=km"),
            (task.Map?.Continuity == true, "--continuity"),
            (task.Protect?.Scheme == Scheme.Dedicated, "--scheme=dedicated"),
            (task.Maximises(), "--goal=most-lightpaths"),
            (task.Assign is not null, $"--converters={string.Join(',', task.Assign?.Converters ?? [])}"),
            (task.Assign is not null, $"--place-converters={task.Assign?.PlaceConverters}"),
        ];
        return flags.Where(entry => entry.Holds).Select(entry => entry.Flag);
    }
}
