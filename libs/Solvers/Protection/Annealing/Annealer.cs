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
    private readonly ChannelLedger ledger;
    private readonly Placer placer;
    private readonly Ruin ruin;
    private readonly Placement?[] former = new Placement?[Ruin.MostChosen];
    private readonly List<(int Lightpath, Placement? Placement)> changes = [];
    private readonly HashSet<int> replayed = [];
    private MoveLog log = new();
    private Layout best;

    public Annealer(PairSurvey survey, RoutePool?[] pools, SeededRandom random)
    {
        (this.survey, this.random, ledger) = (survey, random, new ChannelLedger(survey));
        (placer, ruin) = (new Placer(survey, ledger, pools, random), new Ruin(ledger, random));
        best = ledger.Snapshot();
    }

    /// <summary>The best layout that it has kept.</summary>
    public Layout Best()
    {
        KeepIfBest();
        return best;
    }

    /// <summary>Goes to a layout, from which it will follow a log that other threads share.</summary>
    public void Join(Layout layout, MoveLog shared)
    {
        ledger.Load(layout);
        log = shared;
    }

    /// <summary>The layout after all moves in the log.</summary>
    public Layout Current()
    {
        CatchUp();
        return ledger.Snapshot();
    }

    /// <summary>Places every unserved lightpath that fits, the short ones first. Returns whether there was time for all.</summary>
    public bool Fill(StopRule stop)
    {
        var unserved = survey.Lightpaths.Where(lightpath => ledger[lightpath] is null);
        foreach (var lightpath in unserved.OrderBy(lightpath => PairOf(lightpath).Cost))
        {
            if (stop.Reached)
            {
                return false;
            }

            ledger.Add(lightpath, placer.Place(lightpath, double.PositiveInfinity, PairOf(lightpath), draws: 0));
        }

        return true;
    }

    /// <summary>Makes one move at a temperature, which is given in typical links.</summary>
    public void Move(double temperature)
    {
        CatchUp();
        var allowance = survey.LinkCost * (1e-9 - (temperature * Math.Log(1 - random.NextDouble())));
        var (before, lightpath) = (ledger.Score, DrawLightpath());
        var placement = ledger[lightpath];
        var chosen = placement is null
            ? ruin.InTheWayOf(lightpath, placer.PoolOf(lightpath).Draw(random))
            : ruin.Around(lightpath, placement);
        TakeOut(chosen);
        var placed = placement is null ? Squeeze(chosen) : Rearrange(chosen, before.Cost + allowance);
        if (placed && IsAcceptable(before, allowance))
        {
            Publish(chosen, allowance);
        }
        else
        {
            Undo(chosen);
        }
    }

    /// <summary>Keeps the layout if none before was as good. That copies it, so it is worth doing only when the best is near.</summary>
    public void KeepIfBest()
    {
        if (ledger.Score.IsBetterThan(best.Score))
        {
            best = ledger.Snapshot();
        }
    }

    private WorkingRoute PairOf(int lightpath) => survey.PairOf(survey.Problem.DemandOf[lightpath]);

    private bool IsAcceptable(Score before, double allowance) =>
        ledger.Served > before.Served || (ledger.Served == before.Served && ledger.Cost <= before.Cost + allowance);

    /// <summary>A random lightpath. While some are unserved, they get a good share of the moves however few they are.</summary>
    private int DrawLightpath()
    {
        var lightpaths = survey.Lightpaths;
        var index = random.Next(lightpaths.Length);
        if (ledger.Served < lightpaths.Length && random.Next(4) == 0)
        {
            while (ledger[lightpaths[index]] is not null)
            {
                index = random.Next(lightpaths.Length);
            }
        }

        return lightpaths[index];
    }

    /// <summary>Puts the chosen lightpaths back, for as long as the cost can stay under the ceiling.</summary>
    private bool Rearrange(ReadOnlySpan<int> chosen, double ceiling)
    {
        foreach (var lightpath in chosen)
        {
            ceiling -= placer.PoolOf(lightpath).LeastCost;
        }

        for (var i = 0; i < chosen.Length; i++)
        {
            ceiling += placer.PoolOf(chosen[i]).LeastCost;
            var alone = chosen.Length == 1;
            var (working, draws) = alone ? (null, 1) : (former[i]?.Working, Placer.MostDraws);
            if (placer.Place(chosen[i], ceiling - ledger.Cost, working, draws) is not { } placement)
            {
                return false;
            }

            ledger.Add(chosen[i], placement);
        }

        return true;
    }

    /// <summary>Places the first lightpath, which was unserved, and then the others. One of those may stay out.</summary>
    private bool Squeeze(ReadOnlySpan<int> chosen)
    {
        var missed = 0;
        for (var i = 0; i < chosen.Length; i++)
        {
            var working = former[i]?.Working ?? PairOf(chosen[i]);
            ledger.Add(chosen[i], placer.Place(chosen[i], double.PositiveInfinity, working, Placer.MostDraws));
            if (ledger[chosen[i]] is null && (i == 0 || ++missed > 1))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Appends the move to the log. If other threads got there first, it is made again after theirs, if it still can be.</summary>
    private void Publish(ReadOnlySpan<int> chosen, double allowance)
    {
        changes.Clear();
        for (var i = 0; i < chosen.Length; i++)
        {
            if (ledger[chosen[i]] is var placement && !(placement?.IsSameAs(former[i]) ?? former[i] is null))
            {
                changes.Add((chosen[i], placement));
            }
        }

        if (changes.Count == 0)
        {
            return;
        }

        var move = new MoveLog([.. changes]);
        while (!log.TryAppend(move))
        {
            Undo(chosen);
            CatchUp();
            if (!TryAgain(move, chosen, allowance))
            {
                return;
            }
        }

        log = move;
    }

    private bool TryAgain(MoveLog move, ReadOnlySpan<int> chosen, double allowance)
    {
        var (before, fits) = (ledger.Score, true);
        for (var i = 0; i < chosen.Length; i++)
        {
            former[i] = ledger[chosen[i]];
        }

        Lift(move);
        foreach (var (lightpath, placement) in move.Changes)
        {
            fits = fits && (placement is null || placer.Fits(placement));
            ledger.Add(lightpath, fits ? placement : null);
        }

        if (fits && IsAcceptable(before, allowance))
        {
            return true;
        }

        Undo(chosen);
        return false;
    }

    /// <summary>Replays the moves that other threads have made. Of several changes to one lightpath only the last is carried out.</summary>
    private void CatchUp()
    {
        changes.Clear();
        for (; log.Next is { } move; log = move)
        {
            Lift(move);
            changes.AddRange(move.Changes);
        }

        replayed.Clear();
        for (var i = changes.Count - 1; i >= 0; i--)
        {
            if (replayed.Add(changes[i].Lightpath))
            {
                ledger.Add(changes[i].Lightpath, changes[i].Placement);
            }
        }
    }

    private void Lift(MoveLog move)
    {
        foreach (var (lightpath, _) in move.Changes)
        {
            ledger.Remove(lightpath);
        }
    }

    private void TakeOut(ReadOnlySpan<int> chosen)
    {
        for (var i = 0; i < chosen.Length; i++)
        {
            former[i] = ledger.Remove(chosen[i]);
        }
    }

    private void Undo(ReadOnlySpan<int> chosen)
    {
        foreach (var lightpath in chosen)
        {
            ledger.Remove(lightpath);
        }

        for (var i = 0; i < chosen.Length; i++)
        {
            ledger.Add(chosen[i], former[i]);
        }
    }
}
