using Waveplan.Core;

namespace Waveplan.Solvers.Protection;

/// <summary>
/// The route that needs the cheapest new channels, where channels that are already spare cost nothing, in all wavelength planes at once.
/// It first finds where the target can be reached for nothing, and then searches from the source until a new channel leads there.
/// Costs are rounded to whole steps, so that planes travel together and buckets can replace a heap. With converters the route may
/// have a loop. Each thread needs its own.
/// </summary>
internal sealed class PlaneSearch
{
    private const int StepsPerLink = 6;
    private const int MostSteps = 63;

    private readonly FibreGraph graph;
    private readonly Spectrum unused;
    private readonly SeededRandom random;
    private readonly double stepCost;
    private readonly PlaneFrontier fromSource;
    private readonly PlaneFrontier fromTarget;

    /// <summary>The arrivals that wait for each level, in a ring.</summary>
    private readonly List<(ulong Planes, int Node, int Word)>[] buckets;
    private int waiting;

    // The cheapest new channel found that joins the two ends, and how many as cheap it was drawn from.
    // No route may cost more than the limit.
    private (ulong Planes, int Word, int Arc) bridge;
    private int bridges;
    private int limit;

    public PlaneSearch(Problem problem, Spectrum unused, SeededRandom random)
    {
        (graph, this.unused, this.random) = (problem.Graph, unused, random);
        var costs = problem.ArcCosts;
        stepCost = costs.Distinct().Count() > 1 ? costs.Average() / StepsPerLink : costs.FirstOrDefault(cost => cost > 0, 1);
        var steps = Array.ConvertAll(costs, cost => (int)Math.Clamp(Math.Round(cost / stepCost), 1, MostSteps));
        Usable = new ulong[unused.Masks.Length];
        fromSource = new PlaneFrontier(problem, unused, Usable, steps, backward: false, random);
        fromTarget = new PlaneFrontier(problem, unused, Usable, steps, backward: true, random);
        buckets = [.. Enumerable.Range(0, MostSteps + 1).Select(_ => new List<(ulong, int, int)>())];
    }

    /// <summary>The channels that the route may take, laid out as <see cref="Spectrum.Masks"/>. The caller fills it.</summary>
    public ulong[] Usable { get; }

    /// <summary>Writes the route and returns its number of arcs: 0 if none is within the budget, −1 if its loops overflow.</summary>
    /// <param name="request">The ends.</param>
    /// <param name="budget">The most that its new channels may cost, give or take the rounding.</param>
    /// <param name="firstWord">Lower words of planes are left out.</param>
    /// <param name="route">Room for one arc for each node.</param>
    /// <param name="wavelengths">As much room.</param>
    public int Cheapest(RouteRequest request, double budget, int firstWord, Span<int> route, Span<int> wavelengths)
    {
        fromTarget.Start(request.Target, request.Source, firstWord);
        fromTarget.Spread(0);
        for (var word = unused.Words - 1; word >= firstWord; word--)
        {
            if (fromTarget.Seen[(request.Source * unused.Words) + word] is not 0 and var planes)
            {
                return fromTarget.Trace(request.Source, fromTarget.AnyPlane(planes, word), route, wavelengths);
            }
        }

        (limit, bridges) = ((int)Math.Min(Math.Floor((budget / stepCost) + 1e-9), int.MaxValue / 2), 0);
        fromSource.Start(request.Source, request.Target, firstWord);
        var level = 0;
        for (; level < limit && (level == 0 || waiting > 0); level++)
        {
            Admit(buckets[level & MostSteps]);
            OpenChannels(fromSource.Spread(level), level);
        }

        for (; waiting > 0; buckets[level++ & MostSteps].Clear())
        {
            waiting -= buckets[level & MostSteps].Count;
        }

        return bridges > 0 ? Trace(route, wavelengths) : 0;
    }

    private void Admit(List<(ulong Planes, int Node, int Word)> bucket)
    {
        foreach (var (planes, node, word) in bucket)
        {
            fromSource.Reach(node, word, planes);
        }

        waiting -= bucket.Count;
        bucket.Clear();
    }

    /// <summary>Takes a new channel from each visit: either it joins the ends, or it leads to a later level.</summary>
    private void OpenChannels(ReadOnlySpan<Visit> visits, int level)
    {
        var (words, usable) = (unused.Words, Usable);
        var free = unused.Masks;
        var seen = fromSource.Seen;
        var joined = fromTarget.Seen;
        foreach (ref readonly var visit in visits)
        {
            foreach (ref readonly var exit in fromSource.ExitsOf(visit.Node))
            {
                var (mask, state, reached) = (exit.Mask + visit.Word, (exit.Node * words) + visit.Word, level + exit.Steps);
                var planes = visit.Planes & usable[mask] & free[mask];
                if ((planes & joined[state]) != 0 && reached <= limit)
                {
                    (bridges, limit) = (reached < limit ? 1 : bridges + 1, reached);
                    bridge = random.Next(bridges) == 0 ? (planes & joined[state], visit.Word, exit.Arc) : bridge;
                }
                else if (reached < limit && (planes & ~seen[state]) != 0)
                {
                    buckets[reached & MostSteps].Add((planes, exit.Node, visit.Word));
                    waiting++;
                }
            }
        }
    }

    private int Trace(Span<int> route, Span<int> wavelengths)
    {
        var wavelength = fromSource.AnyPlane(bridge.Planes, bridge.Word);
        var before = fromSource.Trace(graph.Tail(bridge.Arc), wavelength, route[1..], wavelengths[1..]);
        if (before < 0)
        {
            return -1;
        }

        (route[0], wavelengths[0]) = (bridge.Arc, wavelength);
        route[..(before + 1)].Reverse();
        wavelengths[..(before + 1)].Reverse();
        var after = fromTarget.Trace(graph.Head(bridge.Arc), wavelength, route[(before + 1)..], wavelengths[(before + 1)..]);
        return after < 0 ? -1 : before + 1 + after;
    }
}
