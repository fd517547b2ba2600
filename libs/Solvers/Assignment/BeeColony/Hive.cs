using Waveplan.Core;

namespace Waveplan.Solvers.Assignment;

/// <summary>What all iterations of the bee colony share.</summary>
/// <param name="Traffic">The problem.</param>
/// <param name="Routes">For each demand, its shortest routes, shortest first (R).</param>
/// <param name="Bees">How many search side by side (B).</param>
/// <param name="Stage">The lightpaths that a bee tries in one forward pass (s).</param>
/// <param name="HopWeight">The weight of a route's length in its utility (a).</param>
internal sealed record Colony(Traffic Traffic, int[][][] Routes, int Bees, int Stage, double HopWeight);

/// <summary>One iteration of the bee colony: forward and backward passes until every lightpath has been tried.</summary>
internal sealed class Hive(Colony colony, bool[] converters, SeededRandom random)
{
    private readonly Bee[] bees = [.. Enumerable.Range(0, colony.Bees).Select(_ => new Bee(colony, converters, random))];

    /// <summary>Equation 3: the chance that a bee keeps its partial solution after the given forward pass, which counts from 1.</summary>
    public static double Loyalty(int established, int mostEstablished, int pass) =>
        Math.Exp(-(double)(mostEstablished - established) / pass);

    /// <summary>Equation 4, before it is divided by its sum: the pull of a dancer's partial solution on a follower.</summary>
    public static double Appeal(int established, int mostEstablished) => Math.Exp(established - mostEstablished);

    public Allocation Forage(StopRule stop)
    {
        for (var pass = 1; !bees[0].HasVisitedAll && !stop.Reached; pass++)
        {
            foreach (var bee in bees)
            {
                bee.FlyForward(stop);
            }

            FlyBack(pass);
        }

        return bees.OrderByDescending(bee => bee.Established).First().ToAllocation();
    }

    /// <summary>Each bee stays loyal and dances, or follows a dancer. The best bee always stays loyal.</summary>
    private void FlyBack(int pass)
    {
        var most = bees.Max(bee => bee.Established);
        var loyal = bees.ToLookup(bee => random.NextDouble() <= Loyalty(bee.Established, most, pass));
        Bee[] dancers = [.. loyal[true]];
        double[] appeals = [.. dancers.Select(dancer => Appeal(dancer.Established, most))];
        foreach (var follower in loyal[false])
        {
            follower.Follow(dancers[random.Roulette(appeals)]);
        }
    }
}
