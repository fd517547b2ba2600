using Waveplan.Core;
using Waveplan.Solvers.Mapping;

namespace Waveplan.Exact.Mapping;

/// <summary>
/// Finds the partitions that a fractional mapping violates in one failure. The lightpaths that the failure cuts at all are taken out, and
/// the islands that remain are merged, most strongly joined first; each island and each whole stage is tested. Exact for whole routes.
/// </summary>
internal sealed class PartitionFinder(IpNetwork network)
{
    private const double Tolerance = 1e-4;

    private readonly Islands islands = new(network);

    /// <param name="failure">The failure to play.</param>
    /// <param name="cut">The lightpaths that it cuts, each with the share of it that is cut.</param>
    public List<Partition> Violated(int failure, IReadOnlyList<(int Lightpath, double Share)> cut)
    {
        islands.Play(failure, [.. cut.Select(entry => entry.Lightpath)]);
        if (islands.Count < 2)
        {
            return [];
        }

        List<Partition> found = [];
        var merged = new DisjointSets(network.Graph.NodeCount);
        var joins = cut.Where(entry => islands.Strands(entry.Lightpath))
            .Select(entry => (network.Ends(entry.Lightpath).Source, network.Ends(entry.Lightpath).Target, Left: 1 - entry.Share)).ToList();
        HashSet<int> tested = [];
        for (var parts = islands.Count; parts > 1 && joins.Count > 0; parts--)
        {
            if (parts > 2 && joins.Sum(join => join.Left) < parts - 1 - Tolerance)
            {
                found.Add(new Partition(network, PartOf));
            }

            var around = joins.SelectMany(join => new[] { (Part: PartOf(join.Source), join.Left), (Part: PartOf(join.Target), join.Left) })
                .AggregateBy(end => end.Part, 0.0, (sum, end) => sum + end.Left);
            found.AddRange(around.Where(part => tested.Add(part.Key) && part.Value < 1 - Tolerance)
                .Select(part => new Partition(network, router => PartOf(router) == part.Key ? 1 : 0)));

            var (a, b) = joins.AggregateBy(join => Ordered(PartOf(join.Source), PartOf(join.Target)), 0.0, (sum, join) => sum + join.Left)
                .MaxBy(pair => pair.Value).Key;
            merged.Join(a, b);
            tested.Remove(merged.Find(a));
            joins.RemoveAll(join => PartOf(join.Source) == PartOf(join.Target));
        }

        return found;

        int PartOf(int router) => merged.Find(islands.Of(router));
    }

    /// <summary>The partitions that whole routes violate.</summary>
    public List<Partition> Violated(int[][] routes)
    {
        var routing = new IpRouting(network);
        routing.Load(routes);
        return
        [
            .. Enumerable.Range(0, network.Failures.Count).Where(routing.Survivability.Splits).SelectMany(
                failure => Violated(failure, [.. routing.Survivability.CutBy(failure).ToArray().Select(lightpath => (lightpath, 1.0))])),
        ];
    }

    private static (int, int) Ordered(int a, int b) => (Math.Min(a, b), Math.Max(a, b));
}
