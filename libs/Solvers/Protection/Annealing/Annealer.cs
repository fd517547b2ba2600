using Waveplan.Core;

namespace Waveplan.Solvers.Protection;

/// <summary>
/// One thread's simulated annealing. A move takes out a few related lightpaths and puts each back in the cheapest place found. The
/// rise in cost that the move may bring is drawn beforehand, so each search knows its budget and a hopeless move ends early.
/// </summary>
internal sealed class Annealer
{
    private readonly PairSurvey survey;
    private readonly SeededRandom random;
    private readonly Placer placer;
    private readonly Ruin ruin;
    private readonly Placement?[] former = new Placement?[Ruin.MostChosen];
    private Layout best;

    public Annealer(PairSurvey survey, RoutePool?[] pools, SeededRandom random)
    {
        (this.survey, this.random) = (survey, random);
        Ledger = new ChannelLedger(survey);
        (placer, ruin) = (new Placer(survey, Ledger, pools, random), new Ruin(Ledger, random));
        best = Ledger.Snapshot();
    }

    public ChannelLedger Ledger { get; }

    /// <summary>The best layout that it has passed through.</summary>
    public Layout Best()
    {
        KeepIfBest();
        return best;
    }

    /// <summary>Places every unserved lightpath that fits, the short ones first. Returns whether there was time for all.</summary>
    public bool Fill(StopRule stop)
    {
        foreach (var lightpath in survey.Lightpaths.Where(lightpath => Ledger[lightpath] is null).OrderBy(lightpath => PairOf(lightpath).Cost))
        {
            if (stop.Reached)
            {
                return false;
            }

            Ledger.Add(lightpath, placer.Place(lightpath, double.PositiveInfinity, PairOf(lightpath), draws: 0));
        }

        return true;
    }

    /// <summary>Makes one move at a temperature, which is given in typical links.</summary>
    public void Move(double temperature)
    {
        var allowance = -temperature * survey.LinkCost * Math.Log(1 - random.NextDouble());
        var lightpath = DrawLightpath();
        if (allowance > 0 && temperature < 2 * Knobs.Cold)
        {
            KeepIfBest();
        }

        if (Ledger[lightpath] is { } placement)
        {
            Rearrange(ruin.Around(lightpath, placement), allowance);
        }
        else
        {
            Squeeze(ruin.InTheWayOf(lightpath, placer.PoolOf(lightpath).Draw(random)), allowance);
        }
    }

    private WorkingRoute PairOf(int lightpath) => survey.PairOf(survey.Problem.DemandOf[lightpath]);

    private void KeepIfBest()
    {
        if (Ledger.Score.IsBetterThan(best.Score))
        {
            best = Ledger.Snapshot();
        }
    }

    /// <summary>A random lightpath. While some are unserved, they get a good share of the moves however few they are.</summary>
    private int DrawLightpath()
    {
        var lightpaths = survey.Lightpaths;
        var index = random.Next(lightpaths.Length);
        if (Ledger.Served < lightpaths.Length && random.Next(4) == 0)
        {
            while (Ledger[lightpaths[index]] is not null)
            {
                index = random.Next(lightpaths.Length);
            }
        }

        return lightpaths[index];
    }

    /// <summary>Puts all the chosen lightpaths back within the allowance, or leaves them as they were.</summary>
    private void Rearrange(ReadOnlySpan<int> chosen, double allowance)
    {
        var ceiling = Ledger.Cost + allowance + (1e-9 * survey.LinkCost);
        TakeOut(chosen);
        foreach (var lightpath in chosen)
        {
            ceiling -= placer.PoolOf(lightpath).Routes[0].Cost;
        }

        for (var i = 0; i < chosen.Length; i++)
        {
            ceiling += placer.PoolOf(chosen[i]).Routes[0].Cost;
            var keep = random.NextDouble() < (chosen.Length == 1 ? Knobs.X : Knobs.Keep);
            if (placer.Place(chosen[i], ceiling - Ledger.Cost, keep ? former[i]?.Working : null, chosen.Length == 1 ? 1 : Knobs.Tries) is not { } placement)
            {
                Undo(chosen);
                return;
            }

            Ledger.Add(chosen[i], placement);
        }
    }

    /// <summary>Places the first lightpath, which is unserved, and then the others. One may stay out if the cost allows.</summary>
    private void Squeeze(ReadOnlySpan<int> chosen, double allowance)
    {
        var (before, missed) = (Ledger.Score, 0);
        TakeOut(chosen);
        for (var i = 0; i < chosen.Length && missed < 2; i++)
        {
            Ledger.Add(chosen[i], placer.Place(chosen[i], double.PositiveInfinity, former[i]?.Working ?? PairOf(chosen[i]), Knobs.Tries));
            missed += Ledger[chosen[i]] is not null ? 0 : i == 0 ? 2 : 1;
        }

        if (missed > 1 || (missed == 1 && Ledger.Cost > before.Cost + allowance))
        {
            Undo(chosen);
        }
    }

    private void TakeOut(ReadOnlySpan<int> chosen)
    {
        for (var i = 0; i < chosen.Length; i++)
        {
            former[i] = Ledger.Remove(chosen[i]);
        }
    }

    private void Undo(ReadOnlySpan<int> chosen)
    {
        foreach (var lightpath in chosen)
        {
            Ledger.Remove(lightpath);
        }

        for (var i = 0; i < chosen.Length; i++)
        {
            Ledger.Add(chosen[i], former[i]);
        }
    }
}
