using Waveplan.Core;

namespace Waveplan.Solvers;

/// <summary>Converters cut a route into stretches, along each of which a lightpath keeps one wavelength.</summary>
internal static class Stretches
{
    /// <summary>The hops of each stretch, in order.</summary>
    public static IEnumerable<Range> Of(int[] route, Multigraph graph, bool[] converters)
    {
        for (int start = 0, end = 1; end <= route.Length; end++)
        {
            if (end == route.Length || converters[graph.Tail(route[end])])
            {
                yield return start..end;
                start = end;
            }
        }
    }
}
