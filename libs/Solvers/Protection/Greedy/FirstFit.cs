using Waveplan.Core;

namespace Waveplan.Solvers.Protection;

/// <summary>
/// Lights given pairs of routes in a given order, each route on the lowest wavelength that it may take. A backup may join other backups
/// whose working routes no failure cuts together with its own. A converter starts the choice afresh. Each thread needs its own.
/// </summary>
internal sealed class FirstFit
{
    public const int StopCheckInterval = 512;

    private readonly Problem problem;
    private readonly bool shares;
    private readonly Spectrum empty;
    private readonly Spectrum unused;

    /// <summary>The channels that no working route holds.</summary>
    private readonly Spectrum unlit;
    private readonly IntLists cutBy;
    private readonly IntLists backupsOn;
    private readonly IntLists backupWavelengthsOn;
    private readonly long[] rivalIn;
    private readonly int[] working;
    private readonly int[] backup;
    private readonly ulong[] allowed;
    private long turn;

    public FirstFit(PairSurvey survey)
    {
        (problem, shares) = (survey.Problem, survey.Shares);
        (empty, unused, unlit) = (NewSpectrum(), NewSpectrum(), NewSpectrum());
        (cutBy, backupsOn, backupWavelengthsOn) = (new(problem.Failures.Count), new(empty.FibreCount), new(empty.FibreCount));
        rivalIn = new long[problem.LightpathCount];
        (working, backup, allowed) = (new int[problem.Graph.NodeCount], new int[problem.Graph.NodeCount], new ulong[empty.Words]);

        Spectrum NewSpectrum() => new(problem.Graph, problem.OneWay);
    }

    /// <summary>Lights the lightpaths in order, and passes over those that find no wavelength.</summary>
    public Layout Lay(IEnumerable<(int Lightpath, WorkingRoute Pair)> order, StopRule stop)
    {
        var placements = new Placement?[problem.LightpathCount];
        Score score = default;
        Clear();
        foreach (var (index, (lightpath, pair)) in order.Index())
        {
            if ((index + 1) % StopCheckInterval == 0 && stop.Reached)
            {
                return new Layout(placements, score, CutShort: true);
            }

            if (TryLight(lightpath, pair, ref score))
            {
                placements[lightpath] = new Placement(pair, working[..pair.Arcs.Length], pair.Backup, backup[..pair.Backup.Length]);
            }
        }

        return new Layout(placements, score);
    }

    public void Clear()
    {
        unused.CopyFrom(empty);
        unlit.CopyFrom(empty);
        cutBy.Clear();
        backupsOn.Clear();
        backupWavelengthsOn.Clear();
    }

    /// <summary>Lights one more lightpath and adds it to the score, if both its routes find wavelengths.</summary>
    public bool TryLight(int lightpath, WorkingRoute pair, ref Score score)
    {
        if (!unused.TryFirstFit(pair.Arcs, problem.Converters, working) || !TryFitBackup(pair))
        {
            return false;
        }

        unused.Take(pair.Arcs, working);
        unlit.Take(pair.Arcs, working);
        foreach (var failure in pair.Failures)
        {
            cutBy.Add(failure, lightpath);
        }

        var cost = pair.Cost;
        for (var hop = 0; hop < pair.Backup.Length; hop++)
        {
            var arc = pair.Backup[hop];
            cost += unused.IsFree(arc, backup[hop]) ? problem.ArcCosts[arc] : 0;
            unused.Take(arc, backup[hop]);
            backupsOn.Add(unused.FibreOf(arc), lightpath);
            backupWavelengthsOn.Add(unused.FibreOf(arc), backup[hop]);
        }

        score = new Score(score.Served + 1, score.Cost + cost);
        return true;
    }

    private bool TryFitBackup(WorkingRoute pair)
    {
        if (!shares)
        {
            return unused.TryFirstFit(pair.Backup, problem.Converters, backup);
        }

        turn++;
        foreach (var failure in pair.Failures)
        {
            foreach (var rival in cutBy[failure])
            {
                rivalIn[rival] = turn;
            }
        }

        for (int start = 0, end = 1; end <= pair.Backup.Length; end++)
        {
            if (end == pair.Backup.Length || problem.Converters[problem.Graph.Tail(pair.Backup[end])])
            {
                var wavelength = LowestBesideRivals(pair.Backup.AsSpan(start..end));
                if (wavelength < 0)
                {
                    return false;
                }

                backup.AsSpan(start..end).Fill(wavelength);
                start = end;
            }
        }

        return true;
    }

    private int LowestBesideRivals(ReadOnlySpan<int> segment)
    {
        unlit.FreeAlong(segment, allowed);
        foreach (var arc in segment)
        {
            var holders = backupsOn[unlit.FibreOf(arc)];
            var wavelengths = backupWavelengthsOn[unlit.FibreOf(arc)];
            for (var i = 0; i < holders.Length; i++)
            {
                allowed[wavelengths[i] >> 6] &= ~((rivalIn[holders[i]] == turn ? 1UL : 0) << wavelengths[i]);
            }
        }

        return Bits.First(allowed);
    }
}
