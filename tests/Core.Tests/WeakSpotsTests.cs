using CsCheck;

namespace Waveplan.Core.Tests;

public class WeakSpotsTests
{
    private const int Nodes = 8;

    [Fact]
    public void Bridges_and_cut_nodes_are_those_whose_removal_adds_a_component() =>
        Gen.Select(Gen.Int[0, Nodes - 1], Gen.Int[0, Nodes - 1]).Where((a, b) => a != b).List[0, 11].Sample(links =>
        {
            var weak = new WeakSpots(new Multigraph(Nodes, links));
            var components = Components(links);

            Assert.Equal(components, weak.ComponentCount);
            Assert.Equal(
                Enumerable.Range(0, links.Count).Where(gone => Components(links.Where((_, link) => link != gone)) > components),
                weak.Bridges);
            Assert.Equal(
                Enumerable.Range(0, Nodes)
                    .Where(gone => Components(links.Where(link => link.Item1 != gone && link.Item2 != gone)) - 1 > components),
                weak.CutNodes);
        }, iter: 500);

    private static int Components(IEnumerable<(int, int)> links)
    {
        var sets = new DisjointSets(Nodes);
        return Nodes - links.Count(link => sets.Join(link.Item1, link.Item2));
    }
}
