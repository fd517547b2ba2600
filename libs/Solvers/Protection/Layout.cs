namespace Waveplan.Solvers.Protection;

/// <summary>A working route with what follows from it.</summary>
/// <param name="Arcs">The route.</param>
/// <param name="Cost">What its channels cost.</param>
/// <param name="Failures">Those that cut it, and so call on its backup.</param>
/// <param name="Backup">Its cheapest backup in an empty network.</param>
internal sealed record WorkingRoute(int[] Arcs, double Cost, int[] Failures, int[] Backup);

/// <summary>The two routes of one lightpath, with a wavelength index for each arc. Nobody changes it.</summary>
internal sealed record Placement(WorkingRoute Working, int[] WorkingWavelengths, int[] Backup, int[] BackupWavelengths)
{
    public bool IsSameAs(Placement? other) =>
        other is not null && Backup.SequenceEqual(other.Backup) && BackupWavelengths.SequenceEqual(other.BackupWavelengths)
        && Working.Arcs.SequenceEqual(other.Working.Arcs) && WorkingWavelengths.SequenceEqual(other.WorkingWavelengths);
}

/// <summary>How good a layout is: serving more comes first, and then costing less.</summary>
internal readonly record struct Score(int Served, double Cost) : IComparable<Score>
{
    public bool IsBetterThan(Score other) => Served != other.Served ? Served > other.Served : Cost < other.Cost * (1 - 1e-10);

    /// <summary>The better score sorts first.</summary>
    public int CompareTo(Score other) => (other.Served, Cost).CompareTo((Served, other.Cost));
}

/// <summary>A plan in indexed form. Nobody changes it.</summary>
/// <param name="Placements">For each lightpath; null where it is unserved.</param>
/// <param name="Score">What it serves and costs.</param>
/// <param name="CutShort">Whether time ran out before every lightpath had been tried.</param>
internal sealed record Layout(Placement?[] Placements, Score Score, bool CutShort = false);
