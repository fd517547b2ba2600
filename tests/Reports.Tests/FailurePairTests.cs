using CsCheck;
using Waveplan.Core;

namespace Waveplan.Reports.Tests;

public sealed class FailurePairTests
{
    [Fact]
    public void The_worst_pairs_are_those_that_replaying_every_pair_finds() => Gen.Int[0, 100_000].Sample(seed =>
    {
        var plan = Plans.Any(seed);
        var failures = Replay.Failures(plan, plan.Task.HasNodeFailures()).Except(plan.Live?.Failures ?? []).ToList();
        var expected = failures.SelectMany((first, index) => failures.Skip(index + 1)
                .Where(second => !AddsNothing(first, second) && !AddsNothing(second, first))
                .Select(second => new[] { Harm(first, second), Harm(second, first) }.Max()))
            .Where(harm => harm != (0, 0)).OrderDescending().Take(FailurePairs.Listed).ToList();

        var pairs = ResilienceAnalysis.Of(plan).WorstPairs;

        Assert.Equal(expected, pairs.Select(pair => (pair.RoutersCutOff, pair.LostLightpaths)));
        Assert.Equal(expected, pairs.Select(pair => Harm(pair.First, pair.Second)));

        (int, int) Harm(Failure first, Failure second) =>
            (plan.Task.Map is null ? 0 : Replay.RoutersCutOff(plan, first, second), Replay.Lost(plan, first, second).Count);

        bool AddsNothing(Failure failure, Failure other) =>
            !failure.HasNode && !Replay.LinksDown(plan, failure).Except(Replay.LinksDown(plan, other)).Any();
    }, iter: 60, threads: 1);

    [Fact]
    public void Two_backups_that_share_a_channel_cannot_both_take_over()
    {
        var plan = Plans.Sharing();

        var lost = ResilienceAnalysis.Of(plan, cancellation: TestContext.Current.CancellationToken).WorstPairs
            .Single(pair => pair.First.Link == "L1" && pair.Second.Link == "L4").LostLightpaths;

        Assert.Equal(1, lost);
    }

    [Fact]
    public void A_very_large_network_says_that_only_its_busiest_failures_were_paired()
    {
        var chain = string.Join(' ', Enumerable.Range(0, 4100).Select(node => $"N{node}-N{node + 1}"));
        var plan = Plans.Assign(Sketch.Of(chain, "N4098-N4099 N4099-N4100"));

        var resilience = ResilienceAnalysis.Of(plan, cancellation: TestContext.Current.CancellationToken);

        Assert.Contains("4,000 busiest of the 4,100", resilience.PairMethod);
        Assert.Equal(("L4099", "L4100"), (resilience.WorstPairs[0].First.Link, resilience.WorstPairs[0].Second.Link));
    }
}
