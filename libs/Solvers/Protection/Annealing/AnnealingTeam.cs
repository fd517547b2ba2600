using Waveplan.Core;

namespace Waveplan.Solvers.Protection;

/// <summary>Annealers that cool together, one for each thread. After each round all go on from the best layout that any stands on.</summary>
/// <param name="survey">The problem and its pairs.</param>
/// <param name="seed">The user's seed.</param>
/// <param name="offer">Takes the best layout so far after each round.</param>
internal sealed class AnnealingTeam(PairSurvey survey, int seed, Action<Layout> offer)
{
    private const int Rounds = 100;

    private readonly RoutePool?[] pools = new RoutePool?[survey.Problem.Requests.Length];
    private readonly List<Annealer> annealers = [];
    private long moves;

    public long Moves => Interlocked.Read(ref moves);

    /// <summary>Builds a layout from nothing, one lightpath after another, and offers it if there was time for all.</summary>
    public void Construct(StopRule stop)
    {
        Recruit(1);
        if (annealers[0].Fill(stop))
        {
            offer(annealers[0].Best());
        }
    }

    /// <summary>Cools once from hot to cold.</summary>
    /// <param name="start">Where to begin.</param>
    /// <param name="mostMoves">Each thread's moves, which then set the pace of cooling; null lets the time that is left set it.</param>
    /// <param name="threads">How many threads the next round may use.</param>
    /// <param name="stop">The end, at the latest.</param>
    public void Cool(Layout start, long? mostMoves, Func<int> threads, StopRule stop)
    {
        for (var round = 0; round < Rounds && !stop.Reached && survey.Lightpaths.Length > 0; round++)
        {
            var temperature = Knobs.Hot * Math.Pow(Knobs.Cold / Knobs.Hot, round / (Rounds - 1.0));
            var roundStop = mostMoves is null ? stop.Within(stop.Remaining / (Rounds - round)) : stop;
            var roundMoves = (mostMoves * (round + 1) / Rounds) - (mostMoves * round / Rounds) ?? long.MaxValue;
            var team = Recruit(threads());
            Parallel.ForEach(team, annealer => Run(annealer, start, temperature, roundMoves, roundStop));
            start = team.OrderBy(annealer => annealer.Ledger.Score).First().Ledger.Snapshot();
            team.ForEach(annealer => offer(annealer.Best()));
        }
    }

    private List<Annealer> Recruit(int count)
    {
        while (annealers.Count < count)
        {
            annealers.Add(new Annealer(survey, pools, new SeededRandom(seed, annealers.Count)));
        }

        return annealers[..count];
    }

    private void Run(Annealer annealer, Layout start, double temperature, long mostMoves, StopRule stop)
    {
        annealer.Ledger.Load(start);
        var made = 0L;
        for (; made < mostMoves && !stop.Reached; made++)
        {
            annealer.Move(temperature);
        }

        Interlocked.Add(ref moves, made);
    }
}
