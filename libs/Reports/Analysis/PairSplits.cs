using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Reports;

/// <summary>Counts the routers that two failures cut off from the largest part of a mapping's IP network.</summary>
internal sealed class PairSplits
{
    private readonly FailureModel failures;
    private readonly int[][] hitBy;
    private readonly int[] routerAt;
    private readonly (int Source, int Target)[] ipLinks;
    private readonly bool[] cut;
    private readonly int[] sizes;
    private readonly DisjointSets parts;

    public PairSplits(Instance instance, LitPlan lit, FailureModel failures, int[][] hitBy)
    {
        (this.failures, this.hitBy) = (failures, hitBy);
        var routers = instance.Demands.SelectMany(demand => new[] { demand.Source, demand.Target }).Distinct().Index()
            .ToDictionary(router => router.Item, router => router.Index);
        routerAt = [.. instance.Network.Nodes.Select(node => routers.GetValueOrDefault(node.Id, -1))];
        ipLinks = [.. Enumerable.Range(0, lit.Count).Select(lit.Ends).Select(ends => (routerAt[ends.Source], routerAt[ends.Target]))];
        cut = new bool[lit.Count];
        sizes = new int[routers.Count];
        parts = new DisjointSets(routers.Count);
    }

    public int CutOff(int first, int second)
    {
        Array.Clear(cut);
        Cut(first);
        Cut(second);
        var (gone, alsoGone) = (LostRouter(first), LostRouter(second));
        var lost = (gone < 0 ? 0 : 1) + (alsoGone < 0 ? 0 : 1);
        parts.Reset();
        for (var link = 0; link < ipLinks.Length && parts.Count > lost + 1; link++)
        {
            var (source, target) = ipLinks[link];
            if (!cut[link] && source != gone && source != alsoGone && target != gone && target != alsoGone)
            {
                parts.Join(source, target);
            }
        }

        return parts.Count <= lost + 1 ? 0 : sizes.Length - lost - LargestPart();
    }

    private void Cut(int failure)
    {
        foreach (var link in hitBy[failure])
        {
            cut[link] = true;
        }
    }

    private int LostRouter(int failure) => failures.FailedNode(failure) is >= 0 and var node ? routerAt[node] : -1;

    private int LargestPart()
    {
        Array.Clear(sizes);
        var largest = 0;
        for (var router = 0; router < sizes.Length; router++)
        {
            largest = Math.Max(largest, ++sizes[parts.Find(router)]);
        }

        return largest;
    }
}
