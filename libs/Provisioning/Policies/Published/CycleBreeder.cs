using System.Runtime.InteropServices;
using Waveplan.Core;

namespace Waveplan.Provisioning;

/// <summary>
/// An individual: the arcs from the source to the target and on back to the source. The first <c>Turn</c> lead to the target.
/// </summary>
internal readonly record struct Cycle(int[] Arcs, int Turn)
{
    public int[] Outward => Arcs[..Turn];

    /// <summary>The second half, as a route from the source to the target.</summary>
    public int[] Homeward
    {
        get
        {
            var route = new int[Arcs.Length - Turn];
            for (var hop = 0; hop < route.Length; hop++)
            {
                route[hop] = Arc.Reverse(Arcs[^(hop + 1)]);
            }

            return route;
        }
    }
}

/// <summary>
/// The genetic operators of Le's section 2.2 for one request. Cycles are lists of arcs, not of nodes, so that parallel links stay apart.
/// Each operator returns a cycle whose halves have no loop and no failure in common, or null.
/// </summary>
internal sealed class CycleBreeder(LiveNetwork network, RouteRequest request, SeededRandom random)
{
    private const int FreshWalks = 8;

    private readonly FibreGraph graph = network.Graph;
    private readonly bool[] visited = new bool[network.Graph.NodeCount];
    private readonly bool[] barred = new bool[network.Graph.LinkCount];
    private readonly List<int> choices = [];
    private RouteSearch? search;

    public Cycle? Random() => request.Via.Length == 0 && double.IsInfinity(request.MaxKm) ? Grow([], turn: -1) : RandomWithinRules();

    /// <summary>Keeps the cycle up to a random node, and creates the rest again.</summary>
    public Cycle? Mutate(Cycle parent)
    {
        var kept = random.Next(parent.Arcs.Length);
        return Grow([.. parent.Arcs.AsSpan(0, kept)], kept >= parent.Turn ? parent.Turn : -1);
    }

    /// <summary>Swaps what follows a random node that both parents pass in the same half. The target is always such a node.</summary>
    public (Cycle? First, Cycle? Second) Cross(Cycle mother, Cycle father)
    {
        var (cut, seen) = ((Mother: mother.Turn, Father: father.Turn), 1);
        for (var m = 1; m < mother.Arcs.Length; m++)
        {
            for (var f = 1; f < father.Arcs.Length; f++)
            {
                var meet = m != mother.Turn && m < mother.Turn == f < father.Turn
                    && graph.Tail(mother.Arcs[m]) == graph.Tail(father.Arcs[f]);
                cut = meet && random.Next(++seen) == 0 ? (m, f) : cut;
            }
        }

        return (Splice(mother, cut.Mother, father, cut.Father), Splice(father, cut.Father, mother, cut.Mother));
    }

    private Cycle? Splice(Cycle front, int frontCut, Cycle back, int backCut)
    {
        var turn = frontCut >= front.Turn ? front.Turn : frontCut + back.Turn - backCut;
        var child = new Cycle([.. front.Arcs.AsSpan(0, frontCut), .. back.Arcs.AsSpan(backCut)], turn);
        var outward = child.Arcs.AsSpan(0, turn);
        var homeward = child.Arcs.AsSpan(turn);
        var hasNoLoop = Visit(outward, request.Source) && Visit(homeward, request.Target);
        return hasNoLoop && !network.AnyCuts(network.RisksOf(outward), homeward) ? child : null;
    }

    /// <summary>Completes a cycle from its first arcs. The turn is −1 if they have not reached the target.</summary>
    private Cycle? Grow(List<int> arcs, int turn)
    {
        if (turn < 0)
        {
            Bar([]);
            if (!Wander(arcs, 0, request.Source, request.Target))
            {
                return null;
            }

            turn = arcs.Count;
        }

        Bar(network.RisksOf(CollectionsMarshal.AsSpan(arcs)[..turn]));
        return Wander(arcs, turn, request.Target, request.Source) ? new Cycle([.. arcs], turn) : null;
    }

    /// <summary>Extends the half that starts at <paramref name="half"/> by a random walk that passes no node twice.</summary>
    private bool Wander(List<int> arcs, int half, int start, int goal)
    {
        // On a large network nearly every walk meets a dead end, so the last one backs out of them.
        var kept = arcs.Count;
        for (var walk = 0; walk <= FreshWalks; walk++)
        {
            if (Walk(arcs, half, start, goal, backsOut: walk == FreshWalks))
            {
                return true;
            }

            arcs.RemoveRange(kept, arcs.Count - kept);
        }

        return false;
    }

    private bool Walk(List<int> arcs, int half, int start, int goal, bool backsOut)
    {
        Visit(CollectionsMarshal.AsSpan(arcs)[half..], start);
        for (var kept = arcs.Count; (arcs.Count > half ? graph.Head(arcs[^1]) : start) is var node && node != goal;)
        {
            choices.Clear();
            foreach (var arc in graph.ArcsFrom(node))
            {
                if (!visited[graph.Head(arc)] && !barred[Arc.Link(arc)])
                {
                    choices.Add(arc);
                }
            }

            if (choices.Count > 0)
            {
                arcs.Add(choices[random.Next(choices.Count)]);
                visited[graph.Head(arcs[^1])] = true;
            }
            else if (!backsOut || arcs.Count == kept)
            {
                return false;
            }
            else
            {
                arcs.RemoveAt(arcs.Count - 1);
            }
        }

        return true;
    }

    /// <summary>A random walk seldom keeps a reach or passes given nodes, so these routes are the cheapest under random weights.</summary>
    private Cycle? RandomWithinRules()
    {
        search ??= new RouteSearch(graph);
        var weights = network.Outages.Weights(_ => -Math.Log(1 - random.NextDouble()));
        return search.Cheapest(request, weights) is { } outward
            && search.Cheapest(OrderedRoutes.Avoiding(request, network.RisksOf(outward), network.Failures), weights) is { } other
            ? new Cycle([.. outward, .. Enumerable.Reverse(other).Select(Arc.Reverse)], outward.Length)
            : null;
    }

    /// <summary>Marks the nodes of a walk and no others. Returns whether it has no loop.</summary>
    private bool Visit(ReadOnlySpan<int> walk, int start)
    {
        Array.Clear(visited);
        visited[start] = true;
        foreach (var arc in walk)
        {
            if (visited[graph.Head(arc)])
            {
                return false;
            }

            visited[graph.Head(arc)] = true;
        }

        return true;
    }

    private void Bar(int[] risks)
    {
        for (var link = 0; link < barred.Length; link++)
        {
            barred[link] = network.Outages.Cuts(Arc.Forward(link)) || !(request.IsFree || request.Allows(Arc.Forward(link), graph));
        }

        foreach (var risk in risks)
        {
            foreach (var link in network.Failures.LinksDown(risk))
            {
                barred[link] = true;
            }
        }
    }
}
