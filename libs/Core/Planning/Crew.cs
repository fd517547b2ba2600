using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Waveplan.Core;

/// <summary>
/// Shares numbered pieces of work among the caller's thread and threads of its own, and waits for them. It keeps off the thread pool,
/// where a search would hold up a server's requests. The pieces start in their order. After one has thrown no more start, and the
/// caller gets the exception.
/// </summary>
internal static class Crew
{
    public static void Share(int count, int threads, Action<int> work) => Share(count, threads, () => 0, (_, piece) => work(piece));

    /// <summary>Gives each thread its own tools.</summary>
    public static void Share<T>(int count, int threads, Func<T> tools, Action<T, int> work) =>
        Share(count, Toolboxes(Math.Min(count, threads), tools), work);

    /// <summary>Uses at most one thread for each of the <see cref="Toolboxes"/>, which serve again in later calls.</summary>
    public static void Share<T>(int count, Lazy<T>[] toolboxes, Action<T, int> work)
    {
        var next = -1;
        ConcurrentQueue<ExceptionDispatchInfo> failures = [];
        Work(0);
        failures.FirstOrDefault()?.Throw();

        void Work(int member)
        {
            Thread? recruit = null;
            try
            {
                for (int piece; failures.IsEmpty && (piece = Interlocked.Increment(ref next)) < count;)
                {
                    // Each member starts the next only while pieces are left, so a little work never pays for many threads.
                    recruit ??= piece + 1 < count && member + 1 < toolboxes.Length ? Start(() => Work(member + 1)) : null;
                    work(toolboxes[member].Value, piece);
                }
            }
            catch (Exception exception)
            {
                failures.Enqueue(ExceptionDispatchInfo.Capture(exception));
            }

            recruit?.Join();
        }
    }

    /// <summary>For pieces that run side by side until a stop rule is reached. If one throws, the rule ends the others.</summary>
    public static void Run(int threads, StopRule stop, Action<int, StopRule> work)
    {
        using var failed = CancellationTokenSource.CreateLinkedTokenSource(stop.Cancellation);
        Share(threads, threads, piece =>
        {
            try
            {
                work(piece, stop.With(failed.Token));
            }
            catch
            {
                failed.Cancel();
                throw;
            }
        });
    }

    /// <summary>Tools for so many threads, each made when it is first needed.</summary>
    public static Lazy<T>[] Toolboxes<T>(int threads, Func<T> tools) => [.. Enumerable.Range(0, threads).Select(_ => new Lazy<T>(tools))];

    private static Thread Start(ThreadStart work)
    {
        var thread = new Thread(work) { IsBackground = true };
        thread.Start();
        return thread;
    }
}
