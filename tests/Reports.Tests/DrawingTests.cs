namespace Waveplan.Reports.Tests;

public sealed class DrawingTests
{
    [Fact]
    public void North_is_up_and_the_date_line_splits_nothing()
    {
        var network = Sketch.Of("Tokyo-Hawaii Hawaii-Seattle").Network;
        Locate(network, (35.7, 139.7), (21.3, -157.9), (47.6, -122.3));

        var drawing = NetworkDrawing.Of(network);

        Assert.Equal(DrawingBasis.Geographic, drawing.Basis);
        Assert.Equal(["Tokyo", "Hawaii", "Seattle"], drawing.Positions.OrderBy(place => place.X).Select(place => place.Node));
        Assert.Equal(["Seattle", "Tokyo", "Hawaii"], drawing.Positions.OrderBy(place => place.Y).Select(place => place.Node));
    }

    [Fact]
    public void Nodes_with_no_coordinates_stand_among_their_neighbours_and_apart()
    {
        var network = Sketch.Of("A-B B-C A-Between Between-B C-Spur").Network;
        Locate(network, (0, 0), (0, 10), (10, 10));

        var places = NetworkDrawing.Of(network).Positions;

        Assert.Equal([false, false, false, true, true], places.Select(place => place.Estimated));
        Assert.Equal((places[0].X + places[1].X) / 2, places[3].X, 0.01);
        Assert.InRange(Distance(places[2], places[4]), 10, 100);
    }

    [Theory]
    [InlineData(1e-300)]
    [InlineData(1)]
    [InlineData(1e308)]
    public void Plane_coordinates_of_any_size_fill_the_square(double size)
    {
        var network = Sketch.Of("A-B").Network;
        (network.Nodes[0].X, network.Nodes[0].Y, network.Nodes[1].X, network.Nodes[1].Y) = (-size, -size, size, size);

        var drawing = NetworkDrawing.Of(network);

        Assert.Equal(DrawingBasis.Planar, drawing.Basis);
        Assert.Equal([(0, 1000), (1000, 0)], drawing.Positions.Select(place => (place.X, place.Y)));
    }

    [Theory]
    [InlineData("A-B", "")]
    [InlineData("A-B A-B B-C", "")]
    [InlineData("A-B C-D D-E E-C", "F-G")]
    [InlineData("", "A-B C-D")]
    [InlineData("H-A H-B H-C H-D H-E H-F H-G", "")]
    public void Any_shape_is_laid_out_with_its_nodes_apart(string links, string loneNodes)
    {
        var drawing = NetworkDrawing.Of(Sketch.Of(links, loneNodes).Network);

        Assert.Equal(DrawingBasis.Automatic, drawing.Basis);
        Assert.All(drawing.Positions, place =>
            Assert.InRange(drawing.Positions.Where(other => other.Node != place.Node).Min(other => Distance(place, other)), 20, 1500));
    }

    [Fact]
    public void A_layout_keeps_neighbours_close_and_is_the_same_each_time()
    {
        var network = Sketch.Random(seed: 1, nodes: 60, chords: 10, demands: 0).Network;

        var drawing = NetworkDrawing.Of(network);

        var places = drawing.Positions.ToDictionary(place => place.Node);
        Assert.InRange(network.Links.Average(link => Distance(places[link.Source], places[link.Target])), 30, 150);
        Assert.Equal(drawing, NetworkDrawing.Of(network));
    }

    private static double Distance(NodePosition a, NodePosition b) => double.Hypot(a.X - b.X, a.Y - b.Y);

    private static void Locate(Network network, params (double Latitude, double Longitude)[] degrees)
    {
        foreach (var (node, place) in network.Nodes.Zip(degrees))
        {
            (node.Latitude, node.Longitude) = place;
        }
    }
}
