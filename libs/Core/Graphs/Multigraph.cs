namespace Waveplan.Core;

/// <summary>An immutable undirected multigraph over the nodes 0 to n − 1, in flat arrays. See <see cref="Arc"/> for its arcs.</summary>
internal class Multigraph
{
    private readonly int[] heads;
    private readonly int[] firstArc;
    private readonly int[] arcs;

    public Multigraph(int nodeCount, IReadOnlyList<(int Source, int Target)> links)
    {
        heads = new int[2 * links.Count];
        firstArc = new int[nodeCount + 1];
        foreach (var (link, (source, target)) in links.Index())
        {
            (heads[Arc.Forward(link)], heads[Arc.Forward(link) + 1]) = (target, source);
            firstArc[source + 1]++;
            firstArc[target + 1]++;
        }

        for (var node = 0; node < nodeCount; node++)
        {
            firstArc[node + 1] += firstArc[node];
        }

        arcs = new int[heads.Length];
        var next = firstArc[..nodeCount];
        for (var arc = 0; arc < heads.Length; arc++)
        {
            arcs[next[Tail(arc)]++] = arc;
        }
    }

    public int NodeCount => firstArc.Length - 1;

    public int LinkCount => heads.Length / 2;

    public int ArcCount => heads.Length;

    /// <summary>The node that the arc enters.</summary>
    public int Head(int arc) => heads[arc];

    /// <summary>The node that the arc leaves.</summary>
    public int Tail(int arc) => heads[Arc.Reverse(arc)];

    public ReadOnlySpan<int> ArcsFrom(int node) => arcs.AsSpan(firstArc[node], firstArc[node + 1] - firstArc[node]);
}
