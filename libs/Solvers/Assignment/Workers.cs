namespace Waveplan.Solvers.Assignment;

/// <summary>Spreads numbered jobs over threads.</summary>
internal static class Workers
{
    /// <summary>Starts the jobs in their order, on at most so many threads, the caller's among them, and waits for all.</summary>
    public static void Share(int jobs, int threads, Action<int> job)
    {
        var next = -1;
        Parallel.For(0, Math.Min(jobs, threads), _ =>
        {
            for (int index; (index = Interlocked.Increment(ref next)) < jobs;)
            {
                job(index);
            }
        });
    }
}
