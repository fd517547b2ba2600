using System.Numerics;
using Waveplan.Core;

namespace Waveplan.Solvers.Protection;

/// <summary>
/// The route that needs the cheapest new channels, where channels that are already spare cost nothing. It searches all wavelength
/// planes at once: a visit carries a 64-bit mask of the planes that reach a node at one cost. Costs are rounded to whole steps, so
/// that planes travel together and buckets can replace a heap. With converters the route may have a loop. Each thread needs its own.
/// </summary>
internal sealed class PlaneSearch
{
    private const int StepsPerLink = 6;
    private const int MostSteps = 63;

    private readonly FibreGraph graph;
    private readonly bool[] converters;
    private readonly Spectrum unused;
    private readonly SeededRandom random;
    private readonly double stepCost;
    private readonly int words;
    private readonly int[] firstExit;
    private readonly Exit[] exits;

    // A state is a node and one word of planes.
    private readonly State[] states;
    private readonly int[] firstVisit;
    private readonly Bucket[] buckets;
    private Visit[] visits = new Visit[256];
    private int visitCount;
    private int waiting;

    public PlaneSearch(Problem problem, Spectrum unused, SeededRandom random)
    {
        (graph, converters, this.unused, this.random, words) = (problem.Graph, problem.Converters, unused, random, unused.Words);
        var costs = problem.ArcCosts;
        stepCost = costs.Distinct().Count() > 1 ? costs.Average() / StepsPerLink : costs.FirstOrDefault(cost => cost > 0, 1);
        firstExit = new int[graph.NodeCount + 1];
        exits = new Exit[graph.ArcCount];
        for (var node = 0; node < graph.NodeCount; node++)
        {
            firstExit[node + 1] = firstExit[node];
            foreach (var arc in graph.ArcsFrom(node))
            {
                var steps = (int)Math.Clamp(Math.Round(costs[arc] / stepCost), 1, MostSteps);
                exits[firstExit[node + 1]++] = new Exit(graph.Head(arc), unused.FibreOf(arc) * words, steps, arc);
            }
        }

        (states, firstVisit) = (new State[graph.NodeCount * words], new int[graph.NodeCount]);
        buckets = [.. Enumerable.Range(0, MostSteps + 1).Select(_ => new Bucket())];
        Usable = new ulong[unused.Masks.Length];
    }

    /// <summary>The channels that the route may take, laid out as <see cref="Spectrum.Masks"/>. The caller fills it.</summary>
    public ulong[] Usable { get; }

    /// <summary>Writes the route and returns its number of arcs; 0 if none is within the budget, and −1 if it is too long to be loop-free.</summary>
    /// <param name="request">The ends.</param>
    /// <param name="budget">The most that its new channels may cost, give or take the rounding.</param>
    /// <param name="firstWord">Lower words of planes are left out.</param>
    /// <param name="route">Room for one arc for each node.</param>
    /// <param name="wavelengths">As much room.</param>
    public int Cheapest(RouteRequest request, double budget, int firstWord, Span<int> route, Span<int> wavelengths)
    {
        var limit = (int)Math.Min(Math.Floor((budget / stepCost) + 1e-9), int.MaxValue / 2);
        var level = 0;
        Open(request.Source, firstWord);
        for (var next = 0; ; next = visitCount, Admit(buckets[++level & MostSteps]))
        {
            Spread(next, level, limit, request.Target, firstWord);
            if (firstVisit[request.Target] > 0 || level >= limit || waiting == 0)
            {
                break;
            }
        }

        var hops = firstVisit[request.Target] > 0 ? Trace(request, route, wavelengths) : 0;
        Reset(level);
        return hops;
    }

    private void Open(int node, int firstWord)
    {
        for (var word = firstWord; word < words; word++)
        {
            Reach(node, word, ~states[(node * words) + word].Seen);
        }
    }

    private void Admit(Bucket bucket)
    {
        foreach (var (planes, node, word) in bucket.Entries.AsSpan(0, bucket.Count))
        {
            Reach(node, word, planes & ~states[(node * words) + word].Seen);
        }

        waiting -= bucket.Count;
        bucket.Count = 0;
    }

    /// <summary>Planes that reach a node before its visit is worked on join that visit.</summary>
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)]
    private void Reach(int node, int word, ulong planes)
    {
        if (visitCount == visits.Length)
        {
            Array.Resize(ref visits, 2 * visitCount);
        }

        // Writing always and counting only a new visit avoids a branch that cannot be predicted.
        ref var state = ref states[(node * words) + word];
        visits[visitCount].Node = node;
        visits[visitCount].Word = word;
        visitCount += (state.Pending == 0 ? 1 : 0) & (planes != 0 ? 1 : 0);
        state.Pending |= planes;
        state.Seen |= planes;
    }

    /// <summary>Works off the visits of one level: spare channels lead to more of them, and new channels to later levels.</summary>
    private void Spread(int next, int level, int limit, int target, int firstWord)
    {
        var free = unused.Masks;
        var usable = Usable;
        for (; next < visitCount; next++)
        {
            ref var visit = ref visits[next];
            var (node, word) = (visit.Node, visit.Word);
            ref var state = ref states[(node * words) + word];
            var planes = state.Pending;
            (visit.Planes, visit.Level, visit.Earlier) = (planes, level, state.Latest);
            (state.Pending, state.Latest) = (0, next + 1);
            if ((node == target || converters[node]) && firstVisit[node] == 0)
            {
                firstVisit[node] = next + 1;
                Open(node, node == target ? words : firstWord);
                if (node == target && Knobs.Early > 0) limit = level;
            }

            foreach (ref readonly var exit in exits.AsSpan(firstExit[node], node == target ? 0 : firstExit[node + 1] - firstExit[node]))
            {
                var onward = planes & usable[exit.Mask + word] & ~states[(exit.Head * words) + word].Seen;
                var fresh = onward & free[exit.Mask + word];
                Reach(exit.Head, word, onward ^ fresh);
                if (level + exit.Steps <= limit)
                {
                    waiting += buckets[(level + exit.Steps) & MostSteps].Add(fresh, exit.Head, word);
                }
            }
        }
    }

    private int Trace(RouteRequest request, Span<int> route, Span<int> wavelengths)
    {
        var (node, wavelength, hops) = (request.Target, AnyPlaneAt(request.Target), 0);
        for (; node != request.Source; node = graph.Tail(route[hops++]))
        {
            if (hops == route.Length)
            {
                return -1;
            }

            var visit = VisitOf(node, wavelength);
            if (converters[node] && node != request.Target && visit != firstVisit[node] - 1)
            {
                visit = firstVisit[node] - 1;
                wavelength = AnyPlane(visits[visit].Planes, visits[visit].Word);
            }

            (route[hops], wavelengths[hops]) = (ArcInto(visit, wavelength, request.Target), wavelength);
        }

        route[..hops].Reverse();
        wavelengths[..hops].Reverse();
        return hops;
    }

    /// <summary>The arc over which a plane came to a visit: of those that explain its level, the one from the earliest visit.</summary>
    private int ArcInto(int visit, int wavelength, int target)
    {
        var (node, found, earliest) = (visits[visit].Node, -1, visit);
        var count = 0;
        foreach (var exit in exits.AsSpan(firstExit[node]..firstExit[node + 1]))
        {
            var (arc, before) = (Arc.Reverse(exit.Arc), VisitOf(exit.Head, wavelength));
            if (before >= 0 && before < earliest && exit.Head != target && Bits.Has(Usable.AsSpan(unused.FibreOf(arc) * words), wavelength)
                && visits[before].Level + (unused.IsFree(arc, wavelength) ? exit.Steps : 0) == visits[visit].Level)
            {
                if (Knobs.RandomArc > 0) { if (random.Next(++count) == 0) found = arc; } else
                (found, earliest) = (arc, before);
            }
        }

        return found;
    }

    private int VisitOf(int node, int wavelength)
    {
        var visit = states[(node * words) + (wavelength >> 6)].Latest - 1;
        while (visit >= 0 && ((visits[visit].Planes >> wavelength) & 1) == 0)
        {
            visit = visits[visit].Earlier - 1;
        }

        return visit;
    }

    private int AnyPlaneAt(int node)
    {
        var (chosen, count) = (0, 0);
        if (Knobs.Early > 0) return AnyPlane(visits[firstVisit[node] - 1].Planes, visits[firstVisit[node] - 1].Word);
        for (var word = 0; word < words; word++)
        {
            chosen = states[(node * words) + word].Seen != 0 && random.Next(++count) == 0 ? word : chosen;
        }

        return AnyPlane(states[(node * words) + chosen].Seen, chosen);
    }

    /// <summary>One of the highest few planes, which keeps the backups together and away from the working routes.</summary>
    private int AnyPlane(ulong planes, int word)
    {
        for (var skipped = random.Next(Math.Min(Knobs.Top, BitOperations.PopCount(planes))); skipped > 0; skipped--)
        {
            planes ^= 1UL << BitOperations.Log2(planes);
        }

        return (word << 6) + BitOperations.Log2(planes);
    }

    private void Reset(int level)
    {
        foreach (var visit in visits.AsSpan(0, visitCount))
        {
            (states[(visit.Node * words) + visit.Word], firstVisit[visit.Node]) = (default, 0);
        }

        for (visitCount = 0; waiting > 0; buckets[level & MostSteps].Count = 0)
        {
            waiting -= buckets[++level & MostSteps].Count;
        }
    }

    private readonly record struct Exit(int Head, int Mask, int Steps, int Arc);

    /// <summary>The planes that have reached it, those not yet worked on, and its latest visit, counting from 1.</summary>
    private record struct State(ulong Seen, ulong Pending, int Latest);

    private record struct Visit(ulong Planes, int Node, int Word, int Level, int Earlier);

    /// <summary>The arrivals that wait for one level.</summary>
    private sealed class Bucket
    {
        public (ulong Planes, int Node, int Word)[] Entries = new (ulong, int, int)[64];
        public int Count;

        /// <summary>Returns how many entries it added: none for an empty mask.</summary>
        [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)]
        public int Add(ulong planes, int node, int word)
        {
            if (Count == Entries.Length)
            {
                Array.Resize(ref Entries, 2 * Count);
            }

            Entries[Count] = (planes, node, word);
            var added = planes != 0 ? 1 : 0;
            Count += added;
            return added;
        }
    }
}
