using Waveplan.Core;

namespace Waveplan.Solvers.Protection;

/// <summary>A layout that changes one lightpath at a time: who holds each channel, whom each failure cuts, and what it all costs.</summary>
internal sealed class ChannelLedger
{
    /// <summary>With more words of masks or more failures than this, going through the rival lightpaths beats a table of calls.</summary>
    private const int MostTabled = 1_024;

    private readonly Problem problem;
    private readonly bool shares;
    private readonly Placement?[] placements;

    /// <summary>The channels that no working route holds.</summary>
    private readonly Spectrum unlit;
    private readonly IntLists cutBy;
    private readonly IntLists holders;
    private readonly IntLists heldWavelengths;
    private readonly long[] rivalIn;
    private readonly BackupCalls? calls;
    private long turn;

    public ChannelLedger(PairSurvey survey)
    {
        (problem, shares) = (survey.Problem, survey.Shares);
        (Unused, unlit) = (new Spectrum(problem.Graph, problem.OneWay), new Spectrum(problem.Graph, problem.OneWay));
        (placements, rivalIn) = (new Placement?[problem.LightpathCount], new long[problem.LightpathCount]);
        (cutBy, holders, heldWavelengths) = (new(problem.Failures.Count), new(Unused.FibreCount), new(Unused.FibreCount));
        calls = shares && Math.Max(Unused.Masks.Length, problem.Failures.Count) <= MostTabled
            ? new BackupCalls(Unused, problem.Failures.Count)
            : null;
        LowestBackup = Unused.Width;
    }

    /// <summary>The channels that nobody holds.</summary>
    public Spectrum Unused { get; }

    public int Served { get; private set; }

    public double Cost { get; private set; }

    public Score Score => new(Served, Cost);

    /// <summary>The lowest wavelength that a backup has ever held.</summary>
    public int LowestBackup { get; private set; }

    public Placement? this[int lightpath] => placements[lightpath];

    /// <summary>The lightpaths with a route over the arc's fibre.</summary>
    public ReadOnlySpan<int> Holders(int arc) => holders[Unused.FibreOf(arc)];

    /// <summary>The wavelength of each of <see cref="Holders"/>.</summary>
    public ReadOnlySpan<int> HeldWavelengths(int arc) => heldWavelengths[Unused.FibreOf(arc)];

    /// <summary>The lightpaths whose working routes the failure cuts.</summary>
    public ReadOnlySpan<int> CutBy(int failure) => cutBy[failure];

    public bool IsSpare(int arc, int wavelength) => unlit.IsFree(arc, wavelength) && !Unused.IsFree(arc, wavelength);

    public Layout Snapshot() => new([.. placements], Score);

    public void Load(Layout layout)
    {
        int[] changed = [.. Enumerable.Range(0, placements.Length).Where(i => !ReferenceEquals(placements[i], layout.Placements[i]))];
        Array.ForEach(changed, lightpath => Remove(lightpath));
        Array.ForEach(changed, lightpath => Add(lightpath, layout.Placements[lightpath]));
    }

    /// <summary>Lights an unserved lightpath on channels that it may take. Null leaves it unserved.</summary>
    public void Add(int lightpath, Placement? placement)
    {
        placements[lightpath] = placement;
        if (placement is null)
        {
            return;
        }

        Served++;
        calls?.Toggle(placement);
        unlit.Take(placement.Working.Arcs, placement.WorkingWavelengths);
        Hold(lightpath, placement.Working.Arcs, placement.WorkingWavelengths);
        Hold(lightpath, placement.Backup, placement.BackupWavelengths);
        foreach (var wavelength in placement.BackupWavelengths)
        {
            LowestBackup = Math.Min(LowestBackup, wavelength);
        }

        foreach (var failure in placement.Working.Failures)
        {
            cutBy.Add(failure, lightpath);
        }
    }

    /// <summary>Takes a lightpath out, and returns where it was.</summary>
    public Placement? Remove(int lightpath)
    {
        if (placements[lightpath] is not { } placement)
        {
            return null;
        }

        placements[lightpath] = null;
        Served--;
        calls?.Toggle(placement);
        unlit.Release(placement.Working.Arcs, placement.WorkingWavelengths);
        LetGo(lightpath, placement.Working.Arcs, placement.WorkingWavelengths);
        LetGo(lightpath, placement.Backup, placement.BackupWavelengths);
        foreach (var failure in placement.Working.Failures)
        {
            cutBy.RemoveAt(failure, cutBy[failure].IndexOf(lightpath));
        }

        return placement;
    }

    /// <summary>Writes the channels that a backup of the route may take, laid out as <see cref="Spectrum.Masks"/>.</summary>
    public void WriteUsable(WorkingRoute working, Span<ulong> usable)
    {
        (shares ? unlit : Unused).Masks.CopyTo(usable);
        turn++;
        foreach (var failure in shares ? working.Failures : [])
        {
            if (calls is null)
            {
                ClearRivals(failure, usable);
            }
            else
            {
                calls.ClearCalledBy(failure, usable);
            }
        }
    }

    private void ClearRivals(int failure, Span<ulong> usable)
    {
        foreach (var rival in cutBy[failure])
        {
            if (rivalIn[rival] != turn && placements[rival] is { Backup: var arcs, BackupWavelengths: var wavelengths })
            {
                rivalIn[rival] = turn;
                for (var hop = 0; hop < arcs.Length; hop++)
                {
                    usable[(Unused.FibreOf(arcs[hop]) * Unused.Words) + (wavelengths[hop] >> 6)] &= ~(1UL << wavelengths[hop]);
                }
            }
        }
    }

    private void Hold(int lightpath, int[] route, int[] wavelengths)
    {
        for (var hop = 0; hop < route.Length; hop++)
        {
            var (arc, fibre) = (route[hop], Unused.FibreOf(route[hop]));
            Cost += Unused.IsFree(arc, wavelengths[hop]) ? problem.ArcCosts[arc] : 0;
            Unused.Take(arc, wavelengths[hop]);
            holders.Add(fibre, lightpath);
            heldWavelengths.Add(fibre, wavelengths[hop]);
        }
    }

    private void LetGo(int lightpath, int[] route, int[] wavelengths)
    {
        for (var hop = 0; hop < route.Length; hop++)
        {
            var (arc, fibre) = (route[hop], Unused.FibreOf(route[hop]));
            var index = holders[fibre].IndexOf(lightpath);
            holders.RemoveAt(fibre, index);
            heldWavelengths.RemoveAt(fibre, index);
            if (!heldWavelengths[fibre].Contains(wavelengths[hop]))
            {
                Cost -= problem.ArcCosts[arc];
                Unused.Release(arc, wavelengths[hop]);
            }
        }
    }
}
