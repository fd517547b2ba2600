namespace Waveplan.Core;

/// <summary>The components, bridges and cut nodes of a multigraph, by Tarjan's low-link search in O(nodes + links).</summary>
internal sealed class WeakSpots
{
    public WeakSpots(Multigraph graph)
    {
        var component = new int[graph.NodeCount];
        var order = new int[graph.NodeCount];
        var low = new int[graph.NodeCount];
        var hanging = new int[graph.NodeCount];
        var stack = new Stack<(int Node, int Entry, int Next)>();
        List<int> bridges = [];
        var visited = 0;
        for (var root = 0; root < graph.NodeCount; root++)
        {
            if (order[root] != 0)
            {
                continue;
            }

            // A root is a cut node only with two subtrees, so its first does not count.
            hanging[root] = -1;
            Enter(root, -1);
            while (stack.TryPop(out var top))
            {
                if (top.Next < graph.ArcsFrom(top.Node).Length)
                {
                    stack.Push(top with { Next = top.Next + 1 });
                    Follow(graph.ArcsFrom(top.Node)[top.Next], top.Entry);
                }
                else if (top.Entry >= 0)
                {
                    Leave(top.Node, top.Entry);
                }
            }

            ComponentCount++;
        }

        Component = component;
        Bridges = [.. bridges.Order()];
        CutNodes = [.. Enumerable.Range(0, graph.NodeCount).Where(node => hanging[node] > 0)];

        void Enter(int node, int entry)
        {
            order[node] = low[node] = ++visited;
            component[node] = ComponentCount;
            stack.Push((node, entry, 0));
        }

        void Follow(int arc, int entry)
        {
            if (order[graph.Head(arc)] == 0)
            {
                Enter(graph.Head(arc), arc);
            }
            else if (arc != Arc.Reverse(entry))
            {
                low[graph.Tail(arc)] = Math.Min(low[graph.Tail(arc)], order[graph.Head(arc)]);
            }
        }

        void Leave(int node, int entry)
        {
            var parent = graph.Tail(entry);
            low[parent] = Math.Min(low[parent], low[node]);
            hanging[parent] += low[node] >= order[parent] ? 1 : 0;
            if (low[node] > order[parent])
            {
                bridges.Add(Arc.Link(entry));
            }
        }
    }

    public int ComponentCount { get; private set; }

    /// <summary>Each node's component, counting from 0.</summary>
    public IReadOnlyList<int> Component { get; }

    /// <summary>The links whose loss splits their component.</summary>
    public IReadOnlyList<int> Bridges { get; }

    /// <summary>The nodes whose loss splits their component.</summary>
    public IReadOnlyList<int> CutNodes { get; }
}
