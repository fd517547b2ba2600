using Waveplan.Core;

namespace Waveplan.Testing;

/// <summary>Slow and plain answers to hold the algorithms against.</summary>
internal static class BruteForce
{
    /// <summary>Every loop-free route that keeps the request's rules.</summary>
    public static List<int[]> Routes(FibreGraph graph, RouteRequest request)
    {
        List<int[]> routes = [];
        Walk([request.Source], []);
        return routes;

        void Walk(int[] nodes, int[] arcs)
        {
            if (nodes[^1] != request.Target)
            {
                foreach (var arc in graph.ArcsFrom(nodes[^1]).ToArray().Where(arc => !nodes.Contains(graph.Head(arc))))
                {
                    Walk([.. nodes, graph.Head(arc)], [.. arcs, arc]);
                }
            }
            else if (nodes.Where(request.Via.Contains).SequenceEqual(request.Via) && !nodes.Intersect(request.AvoidNodes).Any()
                && !arcs.Select(Arc.Link).Intersect(request.AvoidLinks).Any() && graph.LengthKm(arcs) <= request.MaxKm)
            {
                routes.Add(arcs);
            }
        }
    }

    /// <summary>Every working route with every backup that no failure cuts together with it.</summary>
    public static List<RoutePair> Pairs(FibreGraph graph, FailureModel failures, RouteRequest request)
    {
        var backups = Routes(graph, request.ForBackup());
        return
        [
            .. Routes(graph, request).SelectMany(working => backups
                .Where(backup => !Cutting(failures, working).Intersect(Cutting(failures, backup)).Any())
                .Select(backup => new RoutePair(working, backup))),
        ];
    }

    public static int[] Cutting(FailureModel failures, int[] route)
    {
        var cutting = new int[failures.Count];
        return cutting[..failures.Cutting(route, cutting)];
    }
}
