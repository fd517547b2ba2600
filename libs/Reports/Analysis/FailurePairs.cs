using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Reports;

/// <summary>Plays every pair of a task's failures in both orders, and keeps those that do the most harm.</summary>
internal sealed class FailurePairs
{
    public const int Listed = 10;

    private const int MostPaired = 4000;

    /// <summary>The most IP links to look at over all pairs, which keeps the largest mapping to a few seconds.</summary>
    private const double MostSplitSteps = 1e9;

    private readonly FailureModel failures;
    private readonly PairLosses losses;
    private readonly PairSplits? splits;
    private readonly int[] paired;

    public FailurePairs(Plan plan, LitPlan lit)
    {
        failures = new FailureModel(lit.Graph, plan.Task.HasNodeFailures());
        losses = new PairLosses(lit, failures);
        splits = plan.Task.Map is null ? null : new PairSplits(plan.Instance, lit, failures, losses.HitBy);
        var stepsForPair = lit.Count + plan.Instance.Demands.Count + 1;
        var most = splits is null ? MostPaired : (int)Math.Min(MostPaired, Math.Sqrt(2 * MostSplitSteps / stepsForPair));

        // What is down already cannot fail again.
        HashSet<Failure> down = [.. plan.Live?.Failures ?? []];
        down.UnionWith(plan.Instance.Network.LinksDown(down).Select(link => new Failure { Link = link }));
        var possible = Enumerable.Range(0, failures.Count).Where(failure => !down.Contains(failures.ToMessage(failure))).ToList();
        FailureCount = possible.Count;
        paired = [.. possible.OrderByDescending(losses.Load).Take(most).Order()];
    }

    public int FailureCount { get; }

    public int PairedCount => paired.Length;

    public string Method(PlanningTask task) =>
        (PairedCount == FailureCount ? $"Every pair of the {FailureCount:N0} single failures was played. "
            : $"Every pair of the {PairedCount:N0} busiest of the {FailureCount:N0} single failures was played. ")
        + (task.Map is not null
            ? "Pairs rank by the routers that they cut off from the largest part of the IP network, then by IP links lost."
            : task.Protect is null ? "With no backups, a pair takes down every lightpath that either failure cuts."
            : "The second comes before the first is repaired, and backups in use keep their channels. "
                + "A lightpath is lost if its backup is cut or a channel of it is taken. The worse order is shown.")
        + (task.HasNodeFailures() ? " Lightpaths that end at a failed node are not counted." : "");

    public IEnumerable<FailurePair> Worst(CancellationToken cancellation)
    {
        // A pair may be kept in both its orders, so twice as many are kept as listed.
        var kept = new PriorityQueue<Harm, Harm>();
        foreach (var first in paired)
        {
            cancellation.ThrowIfCancellationRequested();
            var lost = losses.After(first);
            foreach (var second in paired)
            {
                // Order matters only where there are backups.
                if (splits is null ? second != first : second > first)
                {
                    Keep(kept, new Harm(splits?.CutOff(first, second) ?? 0, lost[second], first, second));
                }
            }
        }

        return kept.UnorderedItems.Select(item => item.Element).OrderDescending()
            .DistinctBy(harm => (Math.Min(harm.First, harm.Second), Math.Max(harm.First, harm.Second))).Take(Listed)
            .Select(harm => new FailurePair
            {
                First = failures.ToMessage(harm.First),
                Second = failures.ToMessage(harm.Second),
                LostLightpaths = harm.Lost,
                RoutersCutOff = harm.CutOff,
            });
    }

    private void Keep(PriorityQueue<Harm, Harm> kept, Harm harm)
    {
        var full = kept.Count == 2 * Listed;
        if (harm.CutOff + harm.Lost > 0 && (!full || harm.CompareTo(kept.Peek()) > 0)
            && !Covers(harm.First, harm.Second) && !Covers(harm.Second, harm.First))
        {
            kept.Enqueue(harm, harm);
            if (full)
            {
                kept.Dequeue();
            }
        }
    }

    /// <summary>
    /// Whether one failure adds nothing to another, as a link adds nothing to its own duct. Such a pair is a single failure.
    /// </summary>
    private bool Covers(int failure, int other) =>
        failures.FailedNode(other) < 0 && !failures.LinksDown(other).ContainsAnyExcept(failures.LinksDown(failure));

    /// <summary>More harm is greater. Of two equal harms, that of the earlier failures is.</summary>
    private readonly record struct Harm(int CutOff, int Lost, int First, int Second) : IComparable<Harm>
    {
        public int CompareTo(Harm other) => (CutOff, Lost, other.First, other.Second).CompareTo((other.CutOff, other.Lost, First, Second));
    }
}
