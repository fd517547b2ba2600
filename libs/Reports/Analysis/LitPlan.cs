using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Reports;

/// <summary>
/// The indexed form of a valid plan: each lightpath's links and spare channels, and who holds each spare channel. A live domain's export
/// is taken as it stands: a detour is the working route, and what is down is left out.
/// </summary>
internal sealed class LitPlan
{
    public LitPlan(Plan plan)
    {
        Graph = new FibreGraph(plan.Instance.Network);
        Lightpaths = [.. plan.Lightpaths.Where(lightpath => lightpath.State != ConnectionState.Down)];
        Working = [.. Lightpaths.Select(lightpath => Graph.ToArcs(lightpath.Detour ?? lightpath.Working))];
        Backup = [.. Lightpaths.Select(lightpath => lightpath.Backup is null ? [] : Graph.ToArcs(lightpath.Backup))];

        Dictionary<(int Fibre, int Wavelength), int> channels = [];
        SpareChannels = [.. Backup.Select((route, lightpath) => route.Select((arc, hop) =>
            Number((plan.Instance.OneWay ? arc : Arc.Link(arc), Lightpaths[lightpath].Backup.Wavelengths[hop]))).ToArray())];
        Holders = Invert(SpareChannels, channels.Count);

        int Number((int, int) channel) => channels.TryAdd(channel, channels.Count) ? channels.Count - 1 : channels[channel];
    }

    public FibreGraph Graph { get; }

    public IReadOnlyList<Lightpath> Lightpaths { get; }

    public int Count => Working.Length;

    /// <summary>Each lightpath's arcs.</summary>
    public int[][] Working { get; }

    /// <summary>Each lightpath's backup arcs; none if it has no backup.</summary>
    public int[][] Backup { get; }

    public int[][] SpareChannels { get; }

    /// <summary>The lightpaths whose backups hold each spare channel.</summary>
    public int[][] Holders { get; }

    public (int Source, int Target) Ends(int lightpath) => (Graph.Tail(Working[lightpath][0]), Graph.Head(Working[lightpath][^1]));

    /// <summary>For each number below <paramref name="count"/>, the lists that hold it.</summary>
    public static int[][] Invert(int[][] lists, int count)
    {
        var inverse = Enumerable.Range(0, count).Select(_ => new List<int>()).ToArray();
        for (var list = 0; list < lists.Length; list++)
        {
            foreach (var item in lists[list])
            {
                inverse[item].Add(list);
            }
        }

        return Array.ConvertAll(inverse, list => list.ToArray());
    }
}
