using Waveplan.Core;
using Waveplan.Solvers.Protection;

namespace Waveplan.Exact.Protection;

/// <summary>Counts the channels at each node against the lightpaths that end there.</summary>
internal static class Overload
{
    /// <summary>No plan serves more lightpaths than this; and in words, the node to blame if that is not all.</summary>
    public static (int MostServed, string? Note) Check(PairSurvey survey)
    {
        var (problem, graph) = (survey.Problem, survey.Problem.Graph);
        var spectrum = new Spectrum(graph, problem.OneWay);
        var ends = survey.Lightpaths.Select(problem.RequestOf)
            .SelectMany(request => new (int Node, bool Arriving)[] { (request.Source, false), (request.Target, problem.OneWay) });
        var (node, wanted, room) = ends.CountBy(end => end).Select(end => (end.Key.Node, Wanted: end.Value, Room: Room(end.Key.Node)))
            .DefaultIfEmpty().MaxBy(end => end.Wanted - end.Room);
        return wanted <= room ? (survey.Lightpaths.Length, null)
            : (survey.Lightpaths.Length - (wanted - room),
                $"{wanted.Of("lightpath ends", "lightpaths end")} at {graph.NodeId(node)}, "
                + $"and its links have wavelengths for at most {room} with their backups.");

        // When the widest link fails, the others must carry everything. Dedicated backups also need a second channel each.
        int Room(int at)
        {
            int[] free = [.. graph.ArcsFrom(at).ToArray().Select(spectrum.FreeCount)];
            return Math.Min(free.Sum() - free.Max(), survey.Shares ? int.MaxValue : free.Sum() / 2);
        }
    }
}
