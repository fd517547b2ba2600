using System.Numerics;
using System.Runtime.CompilerServices;
using Waveplan.Core;

namespace Waveplan.Solvers.Protection;

/// <summary>A way on from a node, in the direction of a search.</summary>
/// <param name="Node">Where it leads.</param>
/// <param name="Mask">Where the masks of its fibre start.</param>
/// <param name="Steps">What a new channel on it costs.</param>
/// <param name="Arc">Its arc, in the direction of the route.</param>
internal readonly record struct Exit(int Node, int Mask, int Steps, int Arc);

/// <summary>
/// Some planes of one word that reach a node at one cost, and the visit before it to that node and word, counting from 1.
/// </summary>
internal record struct Visit(ulong Planes, int Node, int Word, int Level, int Earlier);

/// <summary>
/// One end of a <see cref="PlaneSearch"/>: the nodes that each wavelength plane has reached from that end. Planes travel together as
/// bit masks, and a converter opens all planes.
/// </summary>
internal sealed class PlaneFrontier
{
    private const int PlaneChoices = 2;

    private readonly Spectrum unused;
    private readonly ulong[] usable;
    private readonly bool[] converters;
    private readonly SeededRandom random;
    private readonly int words;
    private readonly Exit[][] exits;

    // For each node and word: the planes that have reached it, those not yet passed on, and its latest visit, counting from 1.
    private readonly ulong[] seen;
    private readonly ulong[] pending;
    private readonly int[] latest;

    /// <summary>For each converter, the visit that opened it, counting from 1.</summary>
    private readonly int[] openedBy;
    private Visit[] visits = new Visit[256];
    private int count;
    private int worked;
    private int origin;
    private int farEnd;
    private int firstWord;

    public PlaneFrontier(Problem problem, Spectrum unused, ulong[] usable, int[] steps, bool backward, SeededRandom random)
    {
        (this.unused, this.usable, converters, this.random, words) = (unused, usable, problem.Converters, random, unused.Words);
        var graph = problem.Graph;
        exits = [.. Enumerable.Range(0, graph.NodeCount).Select(node => Array.ConvertAll(graph.ArcsFrom(node).ToArray(), ExitOver))];
        var states = graph.NodeCount * words;
        (seen, pending, latest) = (new ulong[states], new ulong[states], new int[states]);
        openedBy = new int[graph.NodeCount];

        Exit ExitOver(int outward)
        {
            var arc = backward ? Arc.Reverse(outward) : outward;
            return new Exit(graph.Head(outward), unused.FibreOf(arc) * words, steps[arc], arc);
        }
    }

    /// <summary>For each node and word, the planes that have reached it.</summary>
    public ReadOnlySpan<ulong> Seen => seen;

    public ReadOnlySpan<Exit> ExitsOf(int node) => exits[node];

    /// <summary>
    /// Forgets the last search, and starts at a node with all planes from one word up. Nothing leads on from the other end.
    /// </summary>
    public void Start(int node, int otherEnd, int lowestWord)
    {
        foreach (ref var visit in visits.AsSpan(0, count))
        {
            var state = (visit.Node * words) + visit.Word;
            (seen[state], pending[state], latest[state], openedBy[visit.Node]) = (0, 0, 0, 0);
        }

        (count, worked, origin, farEnd, firstWord) = (0, 0, node, otherEnd, lowestWord);
        Open(node);
    }

    /// <summary>Lets planes reach a node. Those that come before its visit is worked on join that visit.</summary>
    public void Reach(int node, int word, ulong planes)
    {
        MakeRoom(1);
        count = Reach(node, word, planes, count);
    }

    /// <summary>Follows spare channels as far as they go, and returns the visits made at this level.</summary>
    public ReadOnlySpan<Visit> Spread(int level)
    {
        var first = worked;
        var free = unused.Masks;
        for (; worked < count; worked++)
        {
            ref var visit = ref visits[worked];
            var (node, word) = (visit.Node, visit.Word);
            var state = (node * words) + word;
            var planes = pending[state];
            (visit.Planes, visit.Level, visit.Earlier) = (planes, level, latest[state]);
            (pending[state], latest[state]) = (0, worked + 1);
            if (converters[node] && openedBy[node] == 0)
            {
                openedBy[node] = worked + 1;
                Open(node);
            }

            var onward = node == farEnd ? [] : exits[node];
            MakeRoom(onward.Length);
            var end = count;
            foreach (ref readonly var exit in onward.AsSpan())
            {
                end = Reach(exit.Node, word, planes & usable[exit.Mask + word] & ~free[exit.Mask + word], end);
            }

            count = end;
        }

        return visits.AsSpan(first..count);
    }

    /// <summary>Writes the arcs from a reached node back to this end. Returns how many, or −1 if they overflow the route.</summary>
    public int Trace(int node, int wavelength, Span<int> route, Span<int> wavelengths)
    {
        var hops = 0;
        for (; node != origin; hops++)
        {
            if (hops == route.Length)
            {
                return -1;
            }

            var visit = VisitOf(node, wavelength);
            if (converters[node] && visit != openedBy[node] - 1)
            {
                visit = openedBy[node] - 1;
                wavelength = AnyPlane(visits[visit].Planes, visits[visit].Word);
            }

            (node, route[hops]) = CameFrom(visit, wavelength);
            wavelengths[hops] = wavelength;
        }

        return hops;
    }

    /// <summary>One of the highest few planes, which keeps the backups together and away from the working routes.</summary>
    public int AnyPlane(ulong planes, int word)
    {
        for (var skipped = random.Next(Math.Min(PlaneChoices, BitOperations.PopCount(planes))); skipped > 0; skipped--)
        {
            planes ^= 1UL << BitOperations.Log2(planes);
        }

        return (word << 6) + BitOperations.Log2(planes);
    }

    private void Open(int node)
    {
        for (var word = firstWord; word < words; word++)
        {
            Reach(node, word, ulong.MaxValue);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MakeRoom(int more)
    {
        if (count + more > visits.Length)
        {
            Array.Resize(ref visits, 2 * (count + more));
        }
    }

    /// <summary>Always writes a visit, and counts it only if it is new: that avoids a branch that cannot be predicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Reach(int node, int word, ulong planes, int end)
    {
        var state = (node * words) + word;
        ref var known = ref seen[state];
        ref var waiting = ref pending[state];
        ref var visit = ref visits[end];
        planes &= ~known;
        (visit.Node, visit.Word) = (node, word);
        end += (waiting == 0 ? 1 : 0) & (planes != 0 ? 1 : 0);
        waiting |= planes;
        known |= planes;
        return end;
    }

    /// <summary>
    /// Of the neighbours that explain a plane's level at a visit, the one that it reached first, and the arc between them.
    /// </summary>
    private (int Node, int Arc) CameFrom(int visit, int wavelength)
    {
        var (found, earliest) = ((-1, -1), visit);
        foreach (var exit in exits[visits[visit].Node])
        {
            var (arc, before) = (Arc.Reverse(exit.Arc), VisitOf(exit.Node, wavelength));
            if (before >= 0 && before < earliest && exit.Node != farEnd && Bits.Has(usable.AsSpan(unused.FibreOf(arc) * words), wavelength)
                && visits[before].Level + (unused.IsFree(arc, wavelength) ? exit.Steps : 0) == visits[visit].Level)
            {
                (found, earliest) = ((exit.Node, arc), before);
            }
        }

        return found;
    }

    private int VisitOf(int node, int wavelength)
    {
        var visit = latest[(node * words) + (wavelength >> 6)] - 1;
        while (visit >= 0 && ((visits[visit].Planes >> wavelength) & 1) == 0)
        {
            visit = visits[visit].Earlier - 1;
        }

        return visit;
    }
}
