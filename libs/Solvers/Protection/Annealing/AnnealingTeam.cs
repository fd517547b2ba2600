using Waveplan.Core;

namespace Waveplan.Solvers.Protection;

/// <summary>Annealers, one for each thread, that cool a single layout together.</summary>
/// <param name="survey">The problem and its pairs.</param>
/// <param name="seed">The user's seed.</param>
/// <param name="offer">Takes the best layout so far after each round.</param>
internal sealed class AnnealingTeam(PairSurvey survey, int seed, Action<Layout> offer)
{
    private const int Rounds = 100;

    // The first and last temperature, in typical links.
    private const double Hot = 0.8;
    private const double Cold = 0.2;

    /// <summary>Copying every new best layout pays only for so few lightpaths. Larger layouts are kept at the end of each round.</summary>
    private const int MostWatched = 1_000;

    /// <summary>Beyond so many threads, each would spend its time replaying the moves of the others.</summary>
    private const int MostThreads = 32;

    private static readonly TimeSpan LongestRound = TimeSpan.FromSeconds(0.5);

    private readonly RoutePool?[] pools = new RoutePool?[survey.Problem.Requests.Length];
    private readonly List<Annealer> annealers = [];
    private long moves;

    public long Moves => Interlocked.Read(ref moves);

    /// <summary>Replaces a demand's shortest routes with those that promise most.</summary>
    public void Guide(int demand, RoutePool pool) => pools[demand] = pool;

    /// <summary>Builds a layout from nothing, one lightpath after another, and offers it if there was time for all.</summary>
    public void Construct(StopRule stop)
    {
        if (!stop.Reached && Recruit(1)[0].Fill(stop))
        {
            offer(annealers[0].Best());
        }
    }

    /// <summary>Cools from hot to cold in so many moves. One thread makes them all, so the seed decides the outcome.</summary>
    public void Cool(Layout layout, long moveCount, StopRule stop)
    {
        for (var round = 0; round < Rounds && !stop.Reached; round++)
        {
            layout = Round(layout, round / (Rounds - 1.0), 1, (moveCount * (round + 1) / Rounds) - (moveCount * round / Rounds), stop);
        }
    }

    /// <summary>Cools from hot to cold in the time that is left.</summary>
    public void CoolOn(int threads, Layout layout, StopRule stop)
    {
        var whole = stop.Remaining;
        var round = TimeSpan.FromTicks(Math.Clamp(whole.Ticks / Rounds, TimeSpan.TicksPerMillisecond, LongestRound.Ticks));
        while (!stop.Reached)
        {
            layout = Round(layout, 1 - (stop.Remaining / whole), Math.Min(threads, MostThreads), long.MaxValue, stop.Within(round));
        }
    }

    private Layout Round(Layout layout, double progress, int threads, long mostMoves, StopRule stop)
    {
        var temperature = Hot * Math.Pow(Cold / Hot, progress);
        var team = Recruit(threads);
        JoinUp(team, layout);
        Crew.Share(team.Count, team.Count, member =>
        {
            var (annealer, made) = (team[member], 0L);
            for (; made < mostMoves && !stop.Reached; made++)
            {
                annealer.Move(temperature);
                if (survey.Lightpaths.Length <= MostWatched)
                {
                    annealer.KeepIfBest();
                }
            }

            Interlocked.Add(ref moves, made);
        });
        layout = team[0].Current();
        team.ForEach(annealer => offer(annealer.Best()));
        return layout;
    }

    /// <summary>In a method of its own, so that nothing holds the log's first entry, and with it all others, through the round.</summary>
    private static void JoinUp(List<Annealer> team, Layout layout)
    {
        var log = new MoveLog();
        team.ForEach(annealer => annealer.Join(layout, log));
    }

    private List<Annealer> Recruit(int count)
    {
        while (annealers.Count < count)
        {
            annealers.Add(new Annealer(survey, pools, new SeededRandom(seed, annealers.Count)));
        }

        return annealers[..count];
    }
}
