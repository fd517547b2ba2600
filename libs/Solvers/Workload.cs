namespace Waveplan.Solvers;

/// <summary>Shares numbered pieces of work out among threads, each with its own tools.</summary>
internal static class Workload
{
    /// <summary>For work that needs no tools. The pieces start in their order, and the caller's thread takes part.</summary>
    public static void Share(int count, int threads, Action<int> work) => Share(count, threads, () => 0, (_, piece) => work(piece));

    public static void Share<T>(int count, int threads, Func<T> tools, Action<T, int> work) =>
        Share(count, [.. Enumerable.Range(0, Math.Clamp(count, 1, threads)).Select(_ => new Lazy<T>(tools))], work);

    /// <summary>Uses one thread for each set of tools, which are made when first needed and kept for later calls.</summary>
    public static void Share<T>(int count, Lazy<T>[] tools, Action<T, int> work)
    {
        var next = -1;
        Parallel.For(0, tools.Length, thread =>
        {
            for (int piece; (piece = Interlocked.Increment(ref next)) < count;)
            {
                work(tools[thread].Value, piece);
            }
        });
    }
}
