using System.Diagnostics;
using Spectre.Console;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary>Shows how long work is going, if standard error is a terminal.</summary>
internal static class Progress
{
    /// <summary>Work that ends sooner shows nothing.</summary>
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(200);

    /// <summary>A search's best objective and bound as they move.</summary>
    public static Plan OfSearch(string title, TimeSpan limit, Func<Action<Improvement>?, Plan> search)
    {
        var (standing, clock) = ("searching", Stopwatch.StartNew());
        return Console.IsErrorRedirected ? search(null) : Watch(() => search(better => standing = Describe(better)), Show);

        void Show(IAnsiConsole console, Func<bool> goesOn) => console.Status().Start(Line(), status =>
        {
            while (goesOn())
            {
                status.Status(Line());
            }
        });

        string Line() => Markup.Escape(Terminal.Printable(
            $"{title}: {standing}, {clock.Elapsed.TotalSeconds:0} of {limit.TotalSeconds:0.#} s (Ctrl-C keeps the best plan)"));
    }

    /// <summary>How many of a simulation's requests are decided. The run reports them as it goes.</summary>
    public static T OfSimulation<T>(long requests, Func<Action<long>?, T> run)
    {
        var decided = 0L;
        return Console.IsErrorRedirected ? run(null) : Watch(() => run(more => Interlocked.Add(ref decided, more)), Show);

        void Show(IAnsiConsole console, Func<bool> goesOn) => console.Progress().AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(bars =>
            {
                var bar = bars.AddTask("Simulating (Ctrl-C keeps the figures)", maxValue: requests);
                while (goesOn())
                {
                    bar.Increment(Interlocked.Exchange(ref decided, 0));
                }
            });
    }

    /// <summary>
    /// Runs the work on its own thread. The display gets a function that waits a moment and says whether the work goes on.
    /// </summary>
    private static T Watch<T>(Func<T> work, Action<IAnsiConsole, Func<bool>> display)
    {
        var running = Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        if (GoesOn())
        {
            display(AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) }), GoesOn);
        }

        return running.GetAwaiter().GetResult();

        bool GoesOn() => Task.WaitAny([running], Refresh) < 0;
    }

    private static string Describe(Improvement better) =>
        (better.Objective is { } objective ? $"best {objective:#,0.#}" : "no complete plan yet")
        + (better.Bound is { } bound ? $", bound {bound:#,0.#}" : "");
}
