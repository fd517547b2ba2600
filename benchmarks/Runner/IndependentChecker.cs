using System.Diagnostics;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Benchmarks;

/// <summary>Runs a plan through an outside checker that shares no code with Waveplan.</summary>
internal static class IndependentChecker
{
    public static void Confirm(string script, Plan plan)
    {
        var folder = Directory.CreateTempSubdirectory("waveplan-").FullName;
        try
        {
            var (instanceFile, planFile) = (Path.Combine(folder, "instance.json"), Path.Combine(folder, "plan.json"));
            File.WriteAllText(instanceFile, plan.Instance.ToString());
            File.WriteAllText(planFile, plan.ToString());
            var start = new ProcessStartInfo("python3", [script, plan.Task.Name(), instanceFile, planFile, .. Flags(plan)]) { RedirectStandardOutput = true };
            using var process = Process.Start(start) ?? throw new InvalidOperationException("python3 did not start.");
            process.WaitForExit();
            if (process.ExitCode != 0)
            {
                throw new InvalidOperationException($"The checker refused the plan for {plan.Instance.Name}.");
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
