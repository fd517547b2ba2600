using Microsoft.Msagl.Core.Geometry;
using Waveplan.Core;

namespace Waveplan.Reports;

/// <summary>Puts each node that has no coordinates amid its neighbours, and parts nodes that stand on the same spot.</summary>
internal static class MissingPlaces
{
    private const int Sweeps = 100;
    private const double GoldenAngle = 2.39996;

    /// <summary>At least two of the given points differ.</summary>
    public static Point[] Fill(FibreGraph graph, Point?[] given)
    {
        var box = new Rectangle(given.OfType<Point>());
        var step = box.Diagonal / Math.Sqrt(graph.NodeCount) / 12;
        var points = Array.ConvertAll(given, point => point ?? box.Center);
        var missing = Enumerable.Range(0, graph.NodeCount).Where(node => given[node] is null).ToList();
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach (var node in missing)
            {
                points[node] = Amid(graph, points, node) ?? box.LeftTop + new Point(0, 4 * step);
            }
        }

        // Nodes with coordinates come first, so they keep their spot. The others spiral out from it.
        var spots = Enumerable.Range(0, graph.NodeCount).OrderBy(node => given[node] is null)
            .GroupBy(node => (Math.Round(points[node].X / step * 1e3), Math.Round(points[node].Y / step * 1e3))).ToList();
        foreach (var (rank, node) in spots.SelectMany(spot => spot.Index()))
        {
            points[node] += new Point(step * Math.Sqrt(rank), 0).Rotate(rank * GoldenAngle);
        }

        return points;
    }

    private static Point? Amid(FibreGraph graph, Point[] points, int node)
    {
        var sum = default(Point);
        foreach (var arc in graph.ArcsFrom(node))
        {
            sum += points[graph.Head(arc)];
        }

        return graph.ArcsFrom(node).IsEmpty ? null : sum / graph.ArcsFrom(node).Length;
    }
}
