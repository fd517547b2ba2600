using Waveplan.Core;

namespace Waveplan.Reports;

/// <summary>
/// Counts the lightpaths that a first failure and each second one take down. The backups that the first calls on keep their channels.
/// One pass over the lightpaths that the first failure touches gives the counts for all second failures.
/// </summary>
internal sealed class PairLosses
{
    private readonly LitPlan lit;
    private readonly int[][] cutsWorking;
    private readonly int[][] cutsBackup;
    private readonly int[][] takesEnd;
    private readonly int[][] backupsCutBy;
    private readonly int[][] endedBy;
    private readonly int[] unprotectedHits;
    private readonly bool[] counted;
    private readonly int[] lost;

    public PairLosses(LitPlan lit, FailureModel failures)
    {
        this.lit = lit;
        var buffer = new int[failures.Count];
        cutsWorking = Array.ConvertAll(lit.Working, route => buffer[..failures.Cutting(route, buffer)]);
        cutsBackup = Array.ConvertAll(lit.Backup, route => buffer[..failures.Cutting(route, buffer)]);
        takesEnd = [.. Enumerable.Range(0, lit.Count).Select(lit.Ends).Select(int[] (ends) =>
            failures.HasNodeFailures ? [failures.OfNode(ends.Source), failures.OfNode(ends.Target)] : [])];
        HitBy = LitPlan.Invert(cutsWorking, failures.Count);
        backupsCutBy = LitPlan.Invert(cutsBackup, failures.Count);
        endedBy = LitPlan.Invert(takesEnd, failures.Count);
        unprotectedHits = Array.ConvertAll(HitBy, hit => hit.Count(IsUnprotected));
        counted = new bool[lit.Count];
        lost = new int[failures.Count];
    }

    /// <summary>The lightpaths whose working route each failure cuts while both their ends stay up.</summary>
    public int[][] HitBy { get; }

    /// <summary>How many routes the failure cuts or ends.</summary>
    public int Load(int failure) => HitBy[failure].Length + backupsCutBy[failure].Length + endedBy[failure].Length;

    /// <summary>The losses by second failure. The next call overwrites them.</summary>
    public ReadOnlySpan<int> After(int first)
    {
        CountUnprotected(first);
        AddProtected(first);
        return lost;
    }

    private bool IsUnprotected(int lightpath) => lit.Backup[lightpath].Length == 0;

    /// <summary>Without a backup, either failure takes a lightpath down. It counts once, and not at all if one takes its end.</summary>
    private void CountUnprotected(int first)
    {
        for (var second = 0; second < lost.Length; second++)
        {
            lost[second] = unprotectedHits[first] + unprotectedHits[second];
        }

        foreach (var lightpath in HitBy[first].Where(IsUnprotected))
        {
            Add(cutsWorking[lightpath], -1);
            Add(takesEnd[lightpath], -1);
        }

        foreach (var lightpath in endedBy[first].Where(IsUnprotected))
        {
            Add(cutsWorking[lightpath], -1);
        }
    }

    private void AddProtected(int first)
    {
        Array.Clear(counted);
        foreach (var lightpath in endedBy[first].Concat(HitBy[first]))
        {
            counted[lightpath] = true;
        }

        LoseBackups(backupsCutBy[first]);
        foreach (var switched in HitBy[first])
        {
            Add(cutsBackup[switched], 1);
            foreach (var channel in lit.SpareChannels[switched])
            {
                LoseBackups(lit.Holders[channel]);
            }
        }
    }

    /// <summary>These lightpaths go down with whatever cuts their working route next.</summary>
    private void LoseBackups(int[] lightpaths)
    {
        foreach (var lightpath in lightpaths)
        {
            if (!counted[lightpath])
            {
                counted[lightpath] = true;
                Add(cutsWorking[lightpath], 1);
            }
        }
    }

    private void Add(int[] failures, int change)
    {
        foreach (var failure in failures)
        {
            lost[failure] += change;
        }
    }
}
