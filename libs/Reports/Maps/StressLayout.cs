using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Layout.MDS;
using Waveplan.Core;

namespace Waveplan.Reports;

/// <summary>Lays a graph out with MSAGL's multidimensional scaling, so that distances on the page follow hop counts.</summary>
internal static class StressLayout
{
    /// <summary>Stress majorization and overlap removal take time and memory by the square of the nodes.</summary>
    private const int MostNodesRefined = 1500;

    private const double NodeRadius = 45;
    private const double LinkLength = 200;

    public static Point[] Of(FibreGraph graph)
    {
        if (graph.NodeCount < 3)
        {
            return [.. Enumerable.Range(0, graph.NodeCount).Select(node => new Point(node, 0))];
        }

        var geometry = new GeometryGraph();
        var nodes = Enumerable.Range(0, graph.NodeCount).Select(_ => new Node(CurveFactory.CreateCircle(NodeRadius, default))).ToList();
        nodes.ForEach(geometry.Nodes.Add);
        var pairs = Enumerable.Range(0, graph.ArcCount).Select(arc => (Tail: graph.Tail(arc), Head: graph.Head(arc)));
        foreach (var (tail, head) in pairs.Where(pair => pair.Tail < pair.Head).Distinct())
        {
            geometry.Edges.Add(new Edge(nodes[tail], nodes[head]) { Length = LinkLength });
        }

        var refine = graph.NodeCount <= MostNodesRefined;
        new MdsGraphLayout(new MdsLayoutSettings
        {
            IterationsWithMajorization = refine ? 100 : 0,
            RemoveOverlaps = refine,
            RunInParallel = false,
            ScaleX = 1,
            ScaleY = 1,
        }, geometry).Run();
        return Widen([.. nodes.Select(node => node.Center)]);
    }

    /// <summary>Turns the drawing so that its long axis lies across the page.</summary>
    private static Point[] Widen(Point[] points)
    {
        var centre = new Point(points.Average(point => point.X), points.Average(point => point.Y));
        var offsets = Array.ConvertAll(points, point => point - centre);
        var tilt = Math.Atan2(offsets.Sum(p => 2 * p.X * p.Y), offsets.Sum(p => (p.X * p.X) - (p.Y * p.Y))) / 2;
        return Array.ConvertAll(offsets, offset => offset.Rotate(-tilt));
    }
}
