using System.Diagnostics;

namespace Waveplan.Benchmarks;

/// <summary>Runs another program to its end, and times it.</summary>
internal static class Peer
{
    /// <summary>The interpreter that sees the system's packages, unless PYTHON names another.</summary>
    public static string Python =>
        Environment.GetEnvironmentVariable("PYTHON") ?? (File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3");

    public static (string[] Lines, double Seconds, int Status) Run(string program, IEnumerable<string> arguments)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })
            ?? throw new InvalidOperationException($"{program} did not start.");
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (output.Split('\n', StringSplitOptions.RemoveEmptyEntries), clock.Elapsed.TotalSeconds, process.ExitCode);
    }
}
