using Microsoft.Msagl.Core.Geometry;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Reports;

/// <summary>
/// Places nodes by their degrees or their x and y, whichever more of them have. If under half have either, the links decide.
/// </summary>
internal static class NetworkDrawing
{
    public const double Side = 1000;

    /// <summary>For a valid network. The same network always gives the same drawing.</summary>
    public static Drawing Of(Network network)
    {
        var graph = new FibreGraph(network);
        var (basis, given) = new[] { (Basis: DrawingBasis.Geographic, Points: Projected(network)),
            (Basis: DrawingBasis.Planar, Points: Planar(network)) }
            .MaxBy(choice => choice.Points.OfType<Point>().Count());
        var automatic = 2 * given.OfType<Point>().Distinct().Count() < Math.Max(3, graph.NodeCount);
        var points = FitSquare(automatic ? StressLayout.Of(graph) : MissingPlaces.Fill(graph, given));
        return new Drawing
        {
            Basis = automatic ? DrawingBasis.Automatic : basis,
            Positions =
            {
                points.Select((point, node) => new NodePosition
                {
                    Node = graph.NodeId(node),
                    X = Math.Round(point.X, 3),
                    Y = Math.Round(point.Y, 3),
                    Estimated = !automatic && given[node] is null,
                }),
            },
        };
    }

    /// <summary>Divided by the largest coordinate first, so that no later sum overflows.</summary>
    private static Point?[] Planar(Network network)
    {
        var largest = network.Nodes.Select(node => Math.Max(Math.Abs(node.X), Math.Abs(node.Y))).Append(double.Epsilon).Max();
        return [.. network.Nodes.Select(node =>
            node is { HasX: true, HasY: true } ? new Point(node.X / largest, -node.Y / largest) : (Point?)null)];
    }

    /// <summary>
    /// Equirectangular, true to scale at the network's middle latitude, and cut where no node is, so the date line splits nothing.
    /// </summary>
    private static Point?[] Projected(Network network)
    {
        var located = network.Nodes.Where(IsLocated).ToList();
        if (located.Count == 0)
        {
            return new Point?[network.Nodes.Count];
        }

        var longitudes = located.Select(node => node.Longitude).Order().ToList();
        var west = longitudes.Zip(longitudes.Prepend(longitudes[^1] - 360)).MaxBy(gap => gap.First - gap.Second).First;
        var shrink = Math.Cos(double.DegreesToRadians((located.Min(node => node.Latitude) + located.Max(node => node.Latitude)) / 2));
        return [.. network.Nodes.Select(node =>
            IsLocated(node) ? new Point((node.Longitude - west + 360) % 360 * shrink, -node.Latitude) : (Point?)null)];

        static bool IsLocated(Node node) => node is { HasLatitude: true, HasLongitude: true };
    }

    private static Point[] FitSquare(Point[] points)
    {
        var box = new Rectangle(points);
        var extent = Math.Max(box.Width, box.Height);
        return Array.ConvertAll(points, point => extent > 0 ? (point - box.LeftBottom) / extent * Side : default);
    }
}
