using System.Diagnostics;
using Waveplan.Formats;
using Waveplan.Rig;

namespace Waveplan.Benchmarks.Services;

/// <summary>Timing, and the rows of a table of results.</summary>
internal static class Figures
{
    public static void Row(string what, string value) => Console.WriteLine($"| {what} | {value} |");

    public static double Percentile(this IReadOnlyCollection<double> samples, double share) =>
        samples.Order().ElementAt((int)(share * (samples.Count - 1)));

    public static InputFile Load(this FileInfo file) => new(file.Name, File.ReadAllBytes(file.FullName));

    public static double Megabytes(this ServerProcess server)
    {
        server.Running.Refresh();
        return server.Running.WorkingSet64 / 1e6;
    }

    public static async Task<double> SecondsAsync(Func<Task> work)
    {
        var clock = Stopwatch.StartNew();
        await work();
        return clock.Elapsed.TotalSeconds;
    }
}
