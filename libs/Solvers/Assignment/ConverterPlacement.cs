using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Solvers.Assignment;

/// <summary>The nodes that were chosen as converters, in order, and the runs that chose them.</summary>
internal sealed record ConverterChoice(IReadOnlyList<int> Nodes, IReadOnlyList<ConverterTrial> Trials, IReadOnlyList<string> Notes)
{
    public static ConverterChoice None { get; } = new([], [], []);

    /// <summary>For each node, whether it converts: because the problem says so, or because it was chosen.</summary>
    public bool[] Converters(Problem problem) => [.. problem.Converters.Select((given, node) => given || Nodes.Contains(node))];
}

/// <summary>
/// Places converters one at a time. Each round tries the converter at every node that has none, with runs of the same seed and effort,
/// and keeps the best. Nodes that more lightpaths pass through are tried first and win ties. A run that the clock ends is not compared.
/// </summary>
/// <param name="traffic">The problem.</param>
/// <param name="threads">How many trials may run at once.</param>
/// <param name="trial">Solves on one thread with the given converters.</param>
internal sealed class ConverterPlacement(Traffic traffic, int threads, Func<bool[], StopRule, Allocation> trial)
{
    /// <summary>The only nodes to choose from, at least as many as there are rounds; null for all.</summary>
    public int[]? Among { get; init; }

    /// <summary>How many converters the task asks for and has room for.</summary>
    public static int Rounds(Problem problem) => Math.Min(problem.Task.Assign.PlaceConverters, problem.Converters.Count(given => !given));

    /// <param name="baseline">The same run as a trial, with no converter placed.</param>
    /// <param name="stop">When the last round must end.</param>
    public (ConverterChoice Choice, Allocation Best) Choose(Allocation baseline, StopRule stop)
    {
        List<int> chosen = [];
        List<ConverterTrial> trials = [];
        var (rounds, untried, best) = (Rounds(traffic.Problem), 0L, baseline);
        var converters = traffic.Problem.Converters.ToArray();
        while (chosen.Count < rounds && !stop.Reached)
        {
            var candidates = ByTransit(best, converters);
            var runs = TryEach(candidates, converters, stop.Within(stop.Remaining / (rounds - chosen.Count)));

            // A run that beats the one before without using its converter was only lucky, so it sets the mark for all.
            best = runs.Where(run => !run.Allocation.ConvertsAt(run.Node, traffic.Graph)).Select(run => run.Allocation).Prepend(best)
                .OrderBy(allocation => allocation.Rank(traffic)).First();
            trials.AddRange(runs.OrderBy(run => run.Node).Select(run => Describe(chosen.Count + 1, run.Node, run.Allocation, best)));
            untried += candidates.Length - runs.Count;
            var (node, allocation) = runs.Count == 0 ? (candidates[0], best) : runs.MinBy(run => run.Allocation.Rank(traffic));
            best = allocation.IsBetterThan(best, traffic) ? allocation : best;
            converters[node] = true;
            chosen.Add(node);
        }

        var unplaced = rounds - chosen.Count;
        chosen.AddRange(unplaced == 0 ? [] : ByTransit(best, converters).Take(unplaced));
        return (new ConverterChoice(chosen, trials, [.. Notes(rounds, untried + unplaced > 0)]), best);
    }

    private IEnumerable<string> Notes(int rounds, bool hurried)
    {
        if (rounds < traffic.Problem.Task.Assign.PlaceConverters)
        {
            var asked = traffic.Problem.Task.Assign.PlaceConverters;
            yield return $"the plan places {rounds.Of("converter")}, not {asked}, since every other node has one.";
        }

        if (hurried)
        {
            yield return "there was no time to try a converter at every node. Those that most lightpaths pass through came first.";
        }
    }

    private List<(int Node, Allocation Allocation)> TryEach(int[] candidates, bool[] converters, StopRule stop)
    {
        var results = new Allocation?[candidates.Length];
        Crew.Share(candidates.Length, threads, index =>
        {
            if (!stop.Reached)
            {
                bool[] tried = [.. converters];
                tried[candidates[index]] = true;
                var allocation = trial(tried, stop);
                results[index] = stop.Reached ? null : allocation;
            }
        });
        return [.. candidates.Zip(results)
            .SelectMany(run => run.Second is { } allocation ? [(run.First, allocation)] : Array.Empty<(int, Allocation)>())];
    }

    /// <summary>The nodes with no converter, those that most lightpaths pass through first.</summary>
    private int[] ByTransit(Allocation allocation, bool[] converters)
    {
        var transit = new int[converters.Length];
        foreach (var arc in allocation.Placements.SelectMany(placement => placement?.Route.Skip(1) ?? []))
        {
            transit[traffic.Graph.Tail(arc)]++;
        }

        return [.. (Among ?? Enumerable.Range(0, converters.Length)).Where(node => !converters[node])
            .OrderByDescending(node => transit[node])];
    }

    private ConverterTrial Describe(int round, int node, Allocation with, Allocation without) => new()
    {
        Round = round,
        Node = traffic.Graph.NodeId(node),
        Objective = with.Objective(traffic),
        Gain = traffic.Maximises ? with.Served - without.Served : without.Top - with.Top,
    };
}
