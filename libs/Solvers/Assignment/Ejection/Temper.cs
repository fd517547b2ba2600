namespace Waveplan.Solvers.Assignment;

/// <summary>How restless a search is.</summary>
/// <param name="Heat">What a move adds to its lightpath's urgency, as a share of a mean route's price. More explores, less packs tighter.</param>
/// <param name="Memory">What is left of each urgency after half as many moves as there are lightpaths.</param>
internal readonly record struct Temper(double Heat, double Memory)
{
    /// <summary>The length of the first cooling, in moves for each lightpath.</summary>
    private const double FirstCooling = 30;
    private const int FewestLightpaths = 2_000;

    /// <summary>
    /// Cools from hot to cold again and again, each time twice as slowly, with the searches of a team out of step. A short memory packs
    /// best where the whole network is nearly full. A long one learns which lightpaths are hard to get through a bottleneck, so every
    /// third cooling has that.
    /// </summary>
    public static Temper After(long moves, int lightpaths, int search, int searches)
    {
        var coolings = Math.Log2(1 + (moves / (FirstCooling * Math.Max(lightpaths, FewestLightpaths)))) + ((double)search / searches);
        var (hot, cold, memory) = ((int)coolings + search) % 3 == 1 ? (0.02, 0.002, 0.97) : (0.035, 0.005, 0.3);
        return new Temper(hot * Math.Pow(cold / hot, coolings % 1), memory);
    }
}
