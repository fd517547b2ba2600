using System.Runtime.ExceptionServices;

namespace Waveplan.Core;

/// <summary>Runs a search on several threads of its own, which a busy thread pool cannot hold up.</summary>
internal static class Crew
{
    /// <summary>Calls the work once for each thread number, 0 on the caller's thread, and waits. If one throws, the others are stopped.</summary>
    public static void Run(int threads, StopRule stop, Action<int, StopRule> work)
    {
        using var failed = CancellationTokenSource.CreateLinkedTokenSource(stop.Cancellation);
        var shared = stop.With(failed.Token);
        ExceptionDispatchInfo? failure = null;
        var others = Enumerable.Range(1, threads - 1).Select(number => new Thread(() => Work(number)) { IsBackground = true }).ToList();
        others.ForEach(thread => thread.Start());
        Work(0);
        others.ForEach(thread => thread.Join());
        failure?.Throw();

        void Work(int number)
        {
            try
            {
                work(number, shared);
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
                failed.Cancel();
            }
        }
    }
}
