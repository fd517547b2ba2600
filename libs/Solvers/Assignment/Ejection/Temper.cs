namespace Waveplan.Solvers.Assignment;

/// <summary>How restless a search is.</summary>
/// <param name="Heat">
/// What a move adds to its lightpath's urgency, as a share of a mean route's price. More explores, less packs tighter.
/// </param>
/// <param name="Memory">What is left of each urgency after half as many moves as there are lightpaths.</param>
internal readonly record struct Temper(double Heat, double Memory)
{
    /// <summary>The length of the first cooling, in moves for each lightpath.</summary>
    private const double FirstCooling = 30;
    private const int FewestLightpaths = 2_000;

    /// <summary>
    /// Cools from hot to cold again and again, each time twice as slowly, with the searches of a team out of step. A long memory learns
    /// which lightpaths are hard to place, so it comes first and gets two coolings in three. A short one packs best where every
    /// lightpath must fit into a nearly full network, so a search for fewer wavelengths has it two times in three.
    /// </summary>
    public static Temper After(long moves, Quest quest, int search, int searches)
    {
        var firstCooling = FirstCooling * Math.Max(quest.Lightpaths.Length, FewestLightpaths);
        var coolings = Math.Log2(1 + (moves / firstCooling)) + ((double)search / searches);
        var longMemory = ((int)coolings + search) % 3 < (quest.Narrows ? 1 : 2);
        var (hot, cold, memory) = longMemory ? (0.02, 0.002, 0.97) : (0.035, 0.005, 0.3);
        return new Temper(hot * Math.Pow(cold / hot, coolings % 1), memory);
    }
}
