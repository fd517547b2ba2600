using Spectre.Console;

namespace Waveplan.Cli;

/// <summary>Shows how many of a run's requests are decided, if standard error is a terminal.</summary>
internal static class ProgressBar
{
    /// <summary>A run that ends sooner shows nothing.</summary>
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(200);

    public static void While(long total, Action<Action<long>?> run)
    {
        if (Console.IsErrorRedirected)
        {
            run(null);
            return;
        }

        var done = 0L;
        var running = Task.Factory.StartNew(
            () => run(more => Interlocked.Add(ref done, more)), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        if (Task.WaitAny([running], Refresh) < 0)
        {
            var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });
            console.Progress().AutoClear(true)
                .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
                .Start(bars =>
                {
                    var bar = bars.AddTask("Simulating (Ctrl-C keeps the figures)", maxValue: total);
                    while (Task.WaitAny([running], Refresh) < 0)
                    {
                        bar.Increment(Interlocked.Exchange(ref done, 0));
                    }
                });
        }

        running.GetAwaiter().GetResult();
    }
}
