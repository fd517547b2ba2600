using Waveplan.Core;

namespace Waveplan.Solvers.Assignment;

/// <summary>What a team is asked: to serve the most of some lightpaths, or all of them with the fewest wavelengths.</summary>
/// <param name="Tariff">The prices that guide it.</param>
/// <param name="Lightpaths">Those to serve. Each has a route.</param>
/// <param name="Converters">For each node, whether the wavelength may change there.</param>
/// <param name="Width">The wavelengths that it may use.</param>
/// <param name="Narrows">Whether the aim is fewer wavelengths, not more lightpaths.</param>
internal sealed record Quest(Tariff Tariff, int[] Lightpaths, bool[] Converters, int Width, bool Narrows)
{
    /// <summary>At 8 bytes each, this many channels fill 256 MB.</summary>
    private const long MostChannels = 1 << 25;

    /// <summary>How many searches fit in memory at once.</summary>
    public static int Room(Traffic traffic, int width) =>
        (int)(MostChannels / Math.Max(1, (long)traffic.FibreCount * LaneArray.BlocksFor(width) * LaneArray.BlockLanes));
}

/// <summary>
/// One <see cref="EjectionSearch"/> for each thread. They work in rounds of a fixed number of moves and learn of each other's best only
/// between rounds, so the answer depends on the seed and the number of threads, and not on timing.
/// </summary>
internal sealed class SearchTeam(Quest quest, Allocation start, int seed, int threads)
{
    private const double ConversionCost = 0.1;
    private const int PatienceForGain = 100;

    private readonly Member?[] members = new Member?[Math.Min(threads, Quest.Room(quest.Tariff.Traffic, quest.Width))];

    public Allocation Best { get; private set; } = start;

    /// <summary>The moves that each search has been given.</summary>
    public long Moves { get; private set; }

    public bool Meets(int bound) => Meets(Best, bound);

    /// <summary>Gives each search more moves.</summary>
    /// <param name="moves">For each search.</param>
    /// <param name="bound">The fewest wavelengths, or the most lightpaths, that are not ruled out.</param>
    /// <param name="stop">Ends the round early.</param>
    public void Round(long moves, int bound, StopRule stop)
    {
        Moves += moves;
        var found = new Allocation[members.Length];
        Crew.Share(members.Length, members.Length, index =>
        {
            var member = members[index] ??= Recruit(index, bound, stop);
            member.Search.Temper = Temper.After(member.Search.Moves, quest, index, members.Length);
            found[index] = quest.Narrows ? Narrow(member, bound, stop) : Serve(member.Search, bound, stop);
        });
        Best = found.MinBy(allocation => (-allocation.Served, allocation.Top)) ?? Best;
    }

    /// <summary>Serves by first fit those that a narrowing search has not yet placed. That is the best plan when time is short.</summary>
    public void Salvage()
    {
        if (quest.Narrows && members[0]?.Search is { } search && search.Width < Best.Top - 1)
        {
            var traffic = quest.Tariff.Traffic;
            var firstFit = new FirstFit(traffic, lightpath =>
                Best.Placements[lightpath] is null ? [] : quest.Tariff.Routes[traffic.CommodityOf[lightpath]]);
            var completed = firstFit.Complete(search.ToAllocation(), quest.Converters, stop: null);
            Best = completed.Served == Best.Served && completed.Top < Best.Top ? completed : Best;
        }
    }

    private bool Meets(Allocation allocation, int bound) => quest.Narrows ? allocation.Top <= bound : allocation.Served >= bound;

    private Member Recruit(int index, int bound, StopRule stop)
    {
        var search = new EjectionSearch(quest.Tariff, quest.Converters, quest.Width, new SeededRandom(seed, index))
        {
            ConversionCost = ConversionCost,
        };
        search.Resize(quest.Narrows ? bound : quest.Width);
        search.Fill(quest.Lightpaths, quest.Narrows ? quest.Lightpaths.Length : bound, stop);
        return new Member(search);
    }

    private Allocation Serve(EjectionSearch search, int bound, StopRule stop)
    {
        var best = Best;
        while (!Meets(best, bound) && search.Run(quest.Lightpaths.Length - best.Served - 1, Moves, stop))
        {
            best = search.ToAllocation();

            // While gains come quickly, copying the allocation after each would cost more than the moves.
            var (goal, until) = (search.Unserved - 1, Math.Min(Moves, search.Moves + quest.Lightpaths.Length));
            while (goal >= quest.Lightpaths.Length - bound && search.Run(goal, Math.Min(until, search.Moves + PatienceForGain), stop))
            {
                goal = search.Unserved - 1;
            }
        }

        return best;
    }

    /// <summary>Starts at the bound and opens wavelengths while it is stuck. Once all is served, it stays one below the best.</summary>
    private Allocation Narrow(Member member, int bound, StopRule stop)
    {
        var (search, best) = (member.Search, Best);
        while (!Meets(best, bound) && search.Moves < Moves && !stop.Reached)
        {
            search.Resize(Math.Clamp(search.Width, bound, best.Top - 1));
            if (search.Run(0, Math.Min(Moves, member.NextReview), stop))
            {
                best = search.ToAllocation();
            }
            else if (search.Moves >= member.NextReview)
            {
                var stuck = search.Unserved > 0.8 * member.WaitingAtReview;
                var missing = (double)search.Width * search.Unserved / quest.Lightpaths.Length;
                search.Resize(stuck ? Math.Min(search.Width + 1 + (int)(missing / 2), best.Top - 1) : search.Width);
                (member.NextReview, member.WaitingAtReview) = (search.Moves + Math.Max(2 * quest.Lightpaths.Length, 500), search.Unserved);
            }
        }

        return best;
    }

    private sealed class Member(EjectionSearch search)
    {
        public EjectionSearch Search => search;

        public long NextReview { get; set; }

        public int WaitingAtReview { get; set; } = int.MaxValue;
    }
}
