using System.Diagnostics;
using Spectre.Console;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary>Shows a search's best objective and bound as they move, if standard error is a terminal.</summary>
internal static class LiveProgress
{
    /// <summary>A search that ends sooner shows nothing.</summary>
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(200);

    public static Plan While(string title, TimeSpan limit, Func<Action<Improvement>?, Plan> search)
    {
        if (Console.IsErrorRedirected)
        {
            return search(null);
        }

        var standing = "searching";
        var clock = Stopwatch.StartNew();
        var running = Task.Factory.StartNew(
            () => search(better => standing = Describe(better)), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        if (Task.WaitAny([running], Refresh) < 0)
        {
            var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });
            console.Status().Start(Line(), status =>
            {
                while (Task.WaitAny([running], Refresh) < 0)
                {
                    status.Status(Line());
                }
            });
        }

        return running.GetAwaiter().GetResult();

        string Line() => Markup.Escape(Terminal.Printable(
            $"{title}: {standing}, {clock.Elapsed.TotalSeconds:0} of {limit.TotalSeconds:0.#} s (Ctrl-C keeps the best plan)"));
    }

    private static string Describe(Improvement better) =>
        (better.Objective is { } objective ? $"best {objective:#,0.#}" : "no complete plan yet") + (better.Bound is { } bound ? $", bound {bound:#,0.#}" : "");
}
