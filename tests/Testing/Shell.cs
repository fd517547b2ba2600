using System.Diagnostics;
using Waveplan.V1;
using Xunit;

namespace Waveplan.Testing;

/// <summary>How a process ended.</summary>
internal sealed record Outcome(int Status, string Output, string Errors)
{
    public Plan Plan => Plan.Parser.ParseJson(Output);
}

/// <summary>Runs programs as a user would, from the root of the checkout.</summary>
internal static class Shell
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    /// <summary>The command's executable, which a test project gets by referencing <c>cli</c>.</summary>
    public static string WaveplanPath { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "waveplan.exe" : "waveplan");

    public static Outcome Waveplan(params string[] arguments) => Run(WaveplanPath, arguments);

    public static Outcome Run(string program, params string[] arguments)
    {
        using var process = Start(program, arguments);
        return Finish(process);
    }

    public static Process Start(string program, params string[] arguments) => Process.Start(new ProcessStartInfo(program, arguments)
    {
        WorkingDirectory = Folders.Repository,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    });

    public static Outcome Finish(Process process)
    {
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{process.StartInfo.FileName} did not end.");
        }

        return new Outcome(process.ExitCode, output.Result, errors.Result);
    }

    /// <summary>Holds a plan against the independent checker among the reference files. Without them the test is skipped.</summary>
    public static void AssertCheckerAccepts(Plan plan, string task, params string[] flags)
    {
        var checker = Folders.Reference("tools/check_plan.py");
        using var scratch = new Scratch();
        var outcome = Run(
            "python3", [checker, task, scratch.Write("instance.json", plan.Instance), scratch.Write("plan.json", plan), .. flags]);
        Assert.True(outcome.Status == 0, outcome.Errors);
    }
}
