using Waveplan.V1;

namespace Waveplan.Core;

/// <summary>A working and a backup route that no failure cuts together.</summary>
internal sealed record RoutePair(int[] Working, int[] Backup);

/// <summary>Why a request has no pair of routes.</summary>
/// <param name="Reason">No route, no disjoint route, or a search that gave up and so proves nothing.</param>
/// <param name="Detail">The cause in words, which names the links, risk groups or nodes to blame.</param>
internal sealed record Obstacle(Reason Reason, string Detail)
{
    public bool IsProven => Reason != Reason.SearchStopped;
}

/// <summary>
/// Finds two routes that keep a request's rules and that no failure cuts together, or says why there are none. Where only links and
/// nodes fail and no reach or via binds, Suurballe's algorithm settles it. Otherwise the question is NP-complete, and the search
/// branches on a failure that cuts both routes: one of them must avoid it. Each thread needs its own.
/// </summary>
internal sealed class DisjointPairs(FibreGraph graph, FailureModel failures)
{
    private const int MostBranches = 20_000;
    private const int MostNamed = 4;

    private readonly RouteSearch search = new(graph);
    private readonly DisjointFlow flow = new(graph, failures.HasNodeFailures);
    private readonly double[] scratch = new double[graph.ArcCount];
    private readonly int[] cutting = new int[failures.Count];
    private bool proven;

    /// <summary>A cheap pair, or else the obstacle. The pair is the cheapest if no risk group, reach or via binds it.</summary>
    /// <param name="request">The ends and the rules.</param>
    /// <param name="weights">For each arc; not negative, and infinite where barred.</param>
    /// <param name="stop">Ends a search that has to branch.</param>
    public (RoutePair? Pair, Obstacle? Obstacle) Find(RouteRequest request, double[] weights, StopRule? stop = null)
    {
        proven = true;
        if (Avoiding(request, weights, []) is not { } working)
        {
            var joined = request.IsFree ? "" : " within the demand's constraints";
            var ends = $"{graph.NodeId(request.Source)} and {graph.NodeId(request.Target)}";
            return (null, Explain(Reason.NoRoute, $"no route joins {ends}{joined}"));
        }

        if (flow.Cheapest(request, weights) is var (first, second))
        {
            foreach (var pair in (RoutePair[])[new(first, second), new(second, first)])
            {
                if (request.Allows(pair.Working, graph) && request.ForBackup().Allows(pair.Backup, graph) && !Shared(pair).Any())
                {
                    return (pair, null);
                }
            }
        }

        var unavoidable = Shared(new RoutePair(working, LeastShared(request, weights, working, []) ?? working))
            .Where(failure => Avoiding(request.ForBackup(), weights, [failure]) is null).ToList();
        return unavoidable.Count > 0
            ? (null, Explain(Reason.NoDisjointRoute, $"every route{Allowed(request)} crosses {Name(unavoidable, "and")}"))
            : Branch(request, weights, stop);
    }

    /// <summary>The cheapest backup for a working route, or null if it has none.</summary>
    public int[]? BackupFor(RouteRequest request, double[] weights, ReadOnlySpan<int> working) =>
        Avoiding(request.ForBackup(), weights, cutting.AsSpan(0, failures.Cutting(working, cutting)));

    private (RoutePair?, Obstacle?) Branch(RouteRequest request, double[] weights, StopRule? stop)
    {
        var open = new PriorityQueue<(int[] Working, int[] Backup), int>([(([], []), 0)]);
        SortedSet<int> blamed = [];
        for (var branches = 0; open.TryDequeue(out var avoided, out _); branches++)
        {
            if (branches > MostBranches || (branches > 0 && stop?.Reached == true))
            {
                proven = false;
                break;
            }

            if (Avoiding(request, weights, avoided.Working) is not { } working
                || LeastShared(request, weights, working, avoided.Backup) is not { } backup)
            {
                continue;
            }

            var shared = Shared(new RoutePair(working, backup)).ToList();
            if (shared.Count == 0)
            {
                return (new RoutePair(working, backup), null);
            }

            // Taking turns between the two ends finds an obstacle at either before the branches multiply.
            var failure = (avoided.Working.Length + avoided.Backup.Length) % 2 == 0 ? shared[0] : shared[^1];
            blamed.Add(failure);
            open.Enqueue(([.. avoided.Working, failure], avoided.Backup), shared.Count);
            open.Enqueue((avoided.Working, [.. avoided.Backup, failure]), shared.Count);
        }

        return (null, Explain(Reason.NoDisjointRoute, $"any two routes{Allowed(request)} share {Name(blamed, "or")}"));
    }

    private int[]? Avoiding(RouteRequest request, double[] weights, ReadOnlySpan<int> avoided)
    {
        weights.CopyTo(scratch, 0);
        failures.Surcharge(avoided, double.PositiveInfinity, scratch);
        return Cheapest(request);
    }

    /// <summary>The backup that meets the working route's failures on the fewest links.</summary>
    private int[]? LeastShared(RouteRequest request, double[] weights, int[] working, ReadOnlySpan<int> avoided)
    {
        weights.CopyTo(scratch, 0);
        failures.Surcharge(cutting.AsSpan(0, failures.Cutting(working, cutting)), 1 + weights.Where(double.IsFinite).Sum(), scratch);
        failures.Surcharge(avoided, double.PositiveInfinity, scratch);
        return Cheapest(request.ForBackup());
    }

    private int[]? Cheapest(RouteRequest request)
    {
        var route = search.Cheapest(request, scratch);
        proven &= route is not null || search.Proven;
        return route;
    }

    private IEnumerable<int> Shared(RoutePair pair) =>
        cutting[..failures.Cutting(pair.Working, cutting)].Intersect(cutting[..failures.Cutting(pair.Backup, cutting)]);

    private Obstacle Explain(Reason reason, string detail) =>
        proven ? new(reason, detail)
        : new(Reason.SearchStopped, "the search for two disjoint routes ended before it found any or ruled them out");

    private string Name(IReadOnlyCollection<int> blamed, string conjunction)
    {
        var names = blamed.Take(MostNamed).Select(Describe).ToList();
        if (blamed.Count > MostNamed)
        {
            names.Add($"{blamed.Count - MostNamed} more");
        }

        return names.Count == 1 ? names[0] : $"{string.Join(", ", names[..^1])} {conjunction} {names[^1]}";
    }

    private static string Allowed(RouteRequest request) => request.IsFree ? "" : " that it may take";

    /// <summary>A link is named with its ends. Its failure has its own number.</summary>
    private string Describe(int failure) => failures.Describe(failure) + (failure >= graph.LinkCount ? ""
        : $" ({graph.NodeId(graph.Tail(Arc.Forward(failure)))}-{graph.NodeId(graph.Head(Arc.Forward(failure)))})");
}
