using System.Runtime.InteropServices;
using Waveplan.Core;

namespace Waveplan.Solvers.Mapping;

/// <summary>How good a routing is. The fields stand in order of importance, and lower is better.</summary>
internal readonly record struct Standing(int Unrouted, int Splits, double Cost)
{
    public static Standing Worst { get; } = new(int.MaxValue, int.MaxValue, double.PositiveInfinity);

    public bool IsValid => Unrouted == 0 && Splits == 0;

    public bool Beats(Standing other) =>
        (Unrouted, Splits) == (other.Unrouted, other.Splits) ? Cost < other.Cost && !PlanStanding.Meet(Cost, other.Cost)
        : (Unrouted, Splits).CompareTo((other.Unrouted, other.Splits)) < 0;
}

/// <summary>
/// Simulated annealing over ejection chains. One lightpath takes a route that it likes and pushes out those that stand in its way, which
/// do the same, until the last ones must make do with what is free. No link is ever overloaded, and no move that leaves more lightpaths
/// unrouted or more failures splitting is kept. So it makes a valid mapping cheaper, and an invalid one less bad.
/// </summary>
internal sealed class EjectionAnnealer
{
    private const int LongestChain = 8;
    private const double Noise = 0.3;

    private readonly IpNetwork network;
    private readonly IpRouting routing;
    private readonly SeededRandom random;
    private readonly Rerouter rerouter;
    private readonly Islands islands;
    private readonly Penalties pushing;
    private readonly Penalties yielding;

    /// <summary>The lightpaths of the current move, each with the place of its old route in <see cref="oldArcs"/>.</summary>
    private readonly List<(int Lightpath, int Start, int Hops)> moved = [];
    private readonly List<int> oldArcs = [];
    private readonly int[] crossed;
    private readonly bool[] splitting;
    private int splits;

    public EjectionAnnealer(IpNetwork network, IpRouting routing, DistanceGuide guide, SeededRandom random)
    {
        (this.network, this.routing, this.random) = (network, routing, random);
        rerouter = new Rerouter(network, routing, guide, random);
        islands = new Islands(network);
        pushing = new Penalties(network) { ForgivesSplitFailures = true }.Fill(0.6 * network.TypicalCost, 0.6 * network.TypicalCost);
        yielding = new Penalties(network) { ForgivesSplitFailures = true }
            .Fill(network.Fibres.NodeCount * network.TypicalCost, double.PositiveInfinity);
        crossed = new int[network.Failures.Count];
        splitting = new bool[network.Failures.Count];
    }

    public Standing Standing => new(routing.Unrouted, splits, routing.Cost);

    /// <summary>Takes over the routing as it is, but reroutes or drops lightpaths until no link is overloaded.</summary>
    public void Adopt(StopRule stop)
    {
        for (var link = 0; link < network.Fibres.LinkCount; link++)
        {
            while (routing.Room(link) < 0)
            {
                routing.Remove(routing.On(link)[random.Next(routing.On(link).Length)]);
            }
        }

        foreach (var lightpath in network.Lightpaths.Where(lightpath => routing[lightpath].IsEmpty && !stop.Reached))
        {
            routing.Set(lightpath, rerouter.Find(lightpath, yielding, Noise));
        }

        for (var failure = 0; failure < splitting.Length; failure++)
        {
            splitting[failure] = routing.Survivability.Splits(failure);
        }

        splits = splitting.Count(splits => splits);
    }

    /// <summary>Makes the given number of moves while cooling to zero, and calls back at each routing that beats all before it.</summary>
    /// <param name="moves">How many chains to try.</param>
    /// <param name="heat">The first temperature, in links of mean cost.</param>
    /// <param name="best">The standing to beat.</param>
    /// <param name="improved">Reads the routing.</param>
    /// <param name="stop">Ends it sooner.</param>
    public void Anneal(long moves, double heat, Standing best, Action improved, StopRule stop)
    {
        for (var move = 0L; move < moves && !stop.Reached; move++)
        {
            var before = Standing;
            var allowance = -heat * network.TypicalCost * (moves - move) / moves * Math.Log(1 - random.NextDouble());
            Chain();
            if ((before with { Cost = before.Cost + allowance }).Beats(Standing))
            {
                Undo();
            }
            else if (Standing.Beats(best))
            {
                best = Standing;
                improved();
            }
        }
    }

    private void Chain()
    {
        moved.Clear();
        oldArcs.Clear();
        var first = random.Next(network.LightpathCount);
        var pushes = random.Next(LongestChain);
        if (SplitFailureOf(first) is >= 0 and var failure && random.Next(2) == 0)
        {
            // A split ends only when enough of its lightpaths leave at once.
            for (pushes = 0; moved.Count < LongestChain && Stranded(failure) is >= 0 and var stranded;)
            {
                Lift(stranded);
            }
        }

        if (!routing[first].IsEmpty || moved.Count == 0)
        {
            Lift(first);
        }

        for (var next = 0; next < moved.Count; next++)
        {
            var lightpath = moved[next].Lightpath;
            var mayPush = moved.Count <= pushes;
            Put(lightpath, rerouter.Find(lightpath, mayPush ? pushing : yielding, Noise), mayPush);
        }
    }

    private int SplitFailureOf(int lightpath)
    {
        foreach (var failure in splits > 0 ? routing.FailuresOf(routing[lightpath]) : [])
        {
            if (splitting[failure] && random.Next(2) == 0)
            {
                return failure;
            }
        }

        return -1;
    }

    /// <summary>
    /// Routes the lightpath, and if it may push, lifts one lightpath from each link that it overloads and each split that it causes.
    /// </summary>
    private void Put(int lightpath, ReadOnlySpan<int> route, bool mayPush)
    {
        routing.Set(lightpath, route);
        var failures = crossed.AsSpan(0, network.Failures.Cutting(route, crossed));
        foreach (var failure in mayPush ? failures : [])
        {
            if (!splitting[failure] && routing.Survivability.Splits(failure) && Stranded(failure, lightpath) is >= 0 and var stranded)
            {
                Lift(stranded);
            }

            if (failure < network.Fibres.LinkCount && routing.Room(failure) < 0)
            {
                var others = routing.On(failure);
                var index = random.Next(others.Length - 1);
                Lift(others[index] == lightpath ? others[^1] : others[index]);
            }
        }

        Recount(failures);
    }

    /// <summary>A random lightpath that the failure strands, or −1.</summary>
    private int Stranded(int failure, int except = -1)
    {
        var cut = routing.Survivability.CutBy(failure);
        islands.Play(failure, cut);
        var (chosen, seen) = (-1, 0);
        foreach (var lightpath in cut)
        {
            chosen = lightpath != except && islands.Strands(lightpath) && random.Next(++seen) == 0 ? lightpath : chosen;
        }

        return chosen;
    }

    private void Lift(int lightpath)
    {
        moved.Add((lightpath, oldArcs.Count, routing[lightpath].Length));
        oldArcs.AddRange(routing[lightpath]);
        Replace(lightpath, []);
    }

    private void Undo()
    {
        var arcs = CollectionsMarshal.AsSpan(oldArcs);
        for (var index = moved.Count - 1; index >= 0; index--)
        {
            Replace(moved[index].Lightpath, arcs.Slice(moved[index].Start, moved[index].Hops));
        }
    }

    private void Replace(int lightpath, ReadOnlySpan<int> route)
    {
        var before = routing[lightpath];
        routing.Remove(lightpath);
        Recount(routing.FailuresOf(before));
        routing.Set(lightpath, route);
        Recount(routing.FailuresOf(route));
    }

    private void Recount(ReadOnlySpan<int> failures)
    {
        foreach (var failure in failures)
        {
            var now = routing.Survivability.Splits(failure);
            splits += (now ? 1 : 0) - (splitting[failure] ? 1 : 0);
            splitting[failure] = now;
        }
    }
}
