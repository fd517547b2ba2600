namespace Waveplan.Solvers.Protection;

/// <summary>
/// One entry in the chain of moves through which threads anneal a single layout together. Each thread has its own ledger and replays
/// the moves of the others, which costs far less than finding them. Entries that all have passed are left to the garbage collector.
/// </summary>
internal sealed class MoveLog(params (int Lightpath, Placement? Placement)[] changes)
{
    private MoveLog? next;

    public ReadOnlySpan<(int Lightpath, Placement? Placement)> Changes => changes;

    public MoveLog? Next => Volatile.Read(ref next);

    /// <summary>Fails if another thread has appended a move first.</summary>
    public bool TryAppend(MoveLog move) => Interlocked.CompareExchange(ref next, move, null) is null;
}
