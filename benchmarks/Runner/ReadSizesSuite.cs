using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using Waveplan.Formats;

namespace Waveplan.Benchmarks;

/// <summary>How reading grows with the input, and what it costs to refuse input that is past a limit.</summary>
internal sealed class ReadSizesSuite : Command
{
    private const int Small = 2_000;
    private const int Repeats = 8;

    private readonly Argument<FileInfo> waveplan = new Argument<FileInfo>("WAVEPLAN") { Description = "The command's executable." }
        .AcceptExistingOnly();
    private readonly Option<bool> limits = new("--limits") { Description = "Measure refusals, not growth." };

    public ReadSizesSuite() : base("read-sizes", "Read generated files of each format at two sizes, or past the limits. Needs GNU time.")
    {
        Add(waveplan);
        Add(limits);
        SetAction(parsed => (parsed.GetValue(limits) ? Refusals : (Action<string>)Growth)(parsed.GetRequiredValue(waveplan).FullName));
    }

    private static void Growth(string waveplan)
    {
        Suite.Header(
            "Format", "Large file, MB", "CPU seconds", "Peak, MB", "Time ratio", "Peak ratio",
            "Warm time ratio", "Without collections", "Allocation ratio");
        foreach (var (name, make) in LargeFiles.Formats)
        {
            var (small, large) = (new InputFile(name, make(Small)), new InputFile(name, make(10 * Small)));
            var (before, after) = (Convert(waveplan, small, status: 0), Convert(waveplan, large, status: 0));
            var (warmSmall, warmLarge) = Warm(small, large);
            Suite.Row(name, $"{large.Content.Length / 1e6:0.0}", $"{after.CpuSeconds:0.00}", after.PeakMb,
                $"{after.CpuSeconds / before.CpuSeconds:0.0}", $"{(double)after.PeakMb / before.PeakMb:0.0}",
                $"{warmLarge.Seconds / warmSmall.Seconds:0.0}", $"{warmLarge.OwnSeconds / warmSmall.OwnSeconds:0.0}",
                $"{warmLarge.Bytes / warmSmall.Bytes:0.0}");
        }
    }

    private static void Refusals(string waveplan)
    {
        Suite.Header("File", "MB", "Seconds", "CPU seconds", "Peak, MB", "Message");
        var tooManyNodes = LargeFiles.Formats.Select(format =>
            (Name: $"100,000-nodes-{format.Name}", Make: (Func<byte[]>)(() => format.Make(100_000))));
        foreach (var (name, make) in tooManyNodes.Concat(LargeFiles.PastOtherLimits))
        {
            var file = new InputFile(name, make());
            var (seconds, cpuSeconds, peakMb, message) = Convert(waveplan, file, status: 2);
            Suite.Row(name, $"{file.Content.Length / 1e6:0}", $"{seconds:0.00}", $"{cpuSeconds:0.00}", peakMb,
                message[(message.IndexOf(": ", StringComparison.Ordinal) + 2)..]);
        }
    }

    /// <summary>The quickest round of each. They take turns, so that neither size alone pays for the compiler's later tiers.</summary>
    private static (Reading Small, Reading Large) Warm(InputFile small, InputFile large)
    {
        var rounds = Enumerable.Range(0, Repeats).Select(_ => (Small: Round(small, 10), Large: Round(large, 1))).ToList();
        return (Quickest(rounds.Select(round => round.Small)), Quickest(rounds.Select(round => round.Large)));

        static Reading Quickest(IEnumerable<Reading> readings) => readings.OrderBy(reading => reading.Seconds).First();
    }

    private static Reading Round(InputFile file, int readings)
    {
        GC.Collect();
        var (clock, paused, allocated) = (Stopwatch.StartNew(), GC.GetTotalPauseDuration(), GC.GetAllocatedBytesForCurrentThread());
        for (var reading = 0; reading < readings; reading++)
        {
            InstanceReader.Read(file);
        }

        var (time, collecting) = (clock.Elapsed / readings, (GC.GetTotalPauseDuration() - paused) / readings);
        var bytes = (double)(GC.GetAllocatedBytesForCurrentThread() - allocated) / readings;
        return new Reading(time.TotalSeconds, (time - collecting).TotalSeconds, bytes);
    }

    /// <summary>A whole process of <c>waveplan convert</c>, which must end with the given status.</summary>
    private static Cost Convert(string waveplan, InputFile file, int status)
    {
        var folder = Directory.CreateTempSubdirectory("waveplan-").FullName;
        try
        {
            File.WriteAllBytes(Path.Combine(folder, file.Name), file.Content.Span);
            string[] arguments = ["-f", "%e %M %U %S", waveplan, "convert", file.Name, "--out", "/dev/null"];
            using var process =
                Process.Start(new ProcessStartInfo("/usr/bin/time", arguments) { WorkingDirectory = folder, RedirectStandardError = true })
                ?? throw new InvalidOperationException("GNU time did not start.");
            var lines = process.StandardError.ReadToEnd().Trim().Split('\n');
            process.WaitForExit();
            var figures = Array.ConvertAll(lines[^1].Split(' '), figure => double.Parse(figure, CultureInfo.InvariantCulture));
            return process.ExitCode == status
                ? new Cost(figures[0], figures[2] + figures[3], (long)figures[1] >> 10, lines[0])
                : throw new InvalidOperationException($"{file.Name} ended with status {process.ExitCode}: {lines[0]}");
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    /// <summary>The cost of one reading. <c>OwnSeconds</c> leaves out the garbage collector's pauses.</summary>
    private sealed record Reading(double Seconds, double OwnSeconds, double Bytes);

    private sealed record Cost(double Seconds, double CpuSeconds, long PeakMb, string Message);
}
