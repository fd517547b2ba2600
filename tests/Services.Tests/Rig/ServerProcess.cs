using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Waveplan.Rig;

/// <summary>A server in a process of its own, which can be killed and started again. The benchmarks share this folder.</summary>
internal sealed class ServerProcess(ProcessStartInfo command, string readyWords) : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    /// <summary>Below the range from which the system hands out ports, so that a port is still free for a restart.</summary>
    private static int lastPort = Random.Shared.Next(19_000, 31_000);

    private readonly ConcurrentQueue<string> output = [];
    private Process? process;

    public string Output => string.Join('\n', output);

    public Process Running => process ?? throw new InvalidOperationException($"{command.FileName} is not running.");

    /// <summary>The environment of its next start.</summary>
    public IDictionary<string, string?> Variables => command.Environment;

    /// <summary>One of Waveplan's executables, which a project gets by referencing <c>cli</c>.</summary>
    public static ServerProcess Of(string executable, params string[] arguments) =>
        new(new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, executable), arguments), "Listening on");

    public static int FreePort()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref lastPort);
            using var probe = new TcpListener(IPAddress.Loopback, port);
            try
            {
                probe.Start();
                return port;
            }
            catch (SocketException taken) when (taken.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                continue;
            }
        }
    }

    public static void Signal(Process target, string signal)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{signal} {target.Id}"]);
        kill.WaitForExit();
    }

    /// <summary>Starts it unless it runs, and waits until it says that it is ready.</summary>
    public async Task StartAsync()
    {
        if (process is not null)
        {
            return;
        }

        var ready = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        command.RedirectStandardOutput = command.RedirectStandardError = true;
        process = new Process { StartInfo = command };
        process.OutputDataReceived += Keep;
        process.ErrorDataReceived += Keep;
        process.Start();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        if (await Task.WhenAny(ready.Task, process.WaitForExitAsync(), Task.Delay(Patience)) != ready.Task)
        {
            throw new InvalidOperationException($"{command.FileName} did not start:\n{Output}");
        }

        void Keep(object sender, DataReceivedEventArgs line)
        {
            output.Enqueue(line.Data ?? "");
            if (line.Data?.Contains(readyWords, StringComparison.Ordinal) == true)
            {
                ready.TrySetResult();
            }
        }
    }

    /// <summary>As kill -9.</summary>
    public void Kill()
    {
        process?.Kill(entireProcessTree: true);
        process?.WaitForExit(Patience);
        process?.Dispose();
        process = null;
    }

    /// <summary>Sends SIGTERM, and returns the exit status.</summary>
    public async Task<int> TerminateAsync()
    {
        Signal(Running, "TERM");
        await Running.WaitForExitAsync().WaitAsync(Patience);
        var status = Running.ExitCode;
        Kill();
        return status;
    }

    public void Dispose() => Kill();
}
