using Waveplan.Core;

namespace Waveplan.Solvers.Mapping;

/// <summary>The parts into which the IP network falls in one failure. Exact, in O(IP links). Each thread needs its own.</summary>
internal sealed class Islands(IpNetwork network)
{
    private readonly DisjointSets sets = new(network.Graph.NodeCount);
    private readonly bool[] down = new bool[network.LightpathCount];
    private int lostRouter;

    /// <summary>How many parts the surviving routers form.</summary>
    public int Count => sets.Count - (lostRouter < 0 ? 0 : 1);

    /// <summary>Takes the given lightpaths down, and the failure's router if it has one.</summary>
    public void Play(int failure, ReadOnlySpan<int> lightpathsDown)
    {
        lostRouter = network.LostRouter(failure);
        sets.Reset();
        foreach (var lightpath in lightpathsDown)
        {
            down[lightpath] = true;
        }

        for (var lightpath = 0; lightpath < down.Length; lightpath++)
        {
            var (source, target) = network.Ends(lightpath);
            if (!down[lightpath] && source != lostRouter && target != lostRouter)
            {
                sets.Join(source, target);
            }

            down[lightpath] = false;
        }
    }

    /// <summary>A number that the routers of one part share.</summary>
    public int Of(int router) => sets.Find(router);

    /// <summary>Whether the IP link joins two surviving routers in different parts.</summary>
    public bool Strands(int lightpath)
    {
        var (source, target) = network.Ends(lightpath);
        return source != lostRouter && target != lostRouter && Of(source) != Of(target);
    }
}
