using Waveplan.Core;
using Waveplan.Exact;
using Waveplan.Solvers.Tests.Assignment;
using Waveplan.Solvers.Tests.Mapping;
using Waveplan.Solvers.Tests.Protection;

namespace Waveplan.Solvers.Tests;

/// <summary>Time passes only when a solver looks at the clock, so a limit can fall in any of its phases, on any machine.</summary>
public sealed class EarlyStopTests
{
    [Theory]
    [InlineData("auto", false)]
    [InlineData("auto", true)]
    [InlineData("ilp", false)]
    public void A_mapping_claims_nothing_false_wherever_it_stops(string solver, bool continuity) => Assert.All([1, 2, 5], seed =>
    {
        var instance = MappingCases.Random(seed, nodes: 6, fibreChords: 5, routers: 4, ipChords: 2, wavelengths: 2);
        var task = MappingCases.Task(continuity: continuity);
        AssertClaimsHold(instance, task, solver, MappingCases.Optimum(instance, task));
    });

    [Fact]
    public void A_protection_claims_nothing_false_wherever_it_stops() => Assert.All([1, 2, 3], seed =>
    {
        var instance = Sketch.Random(seed, nodes: 5, chords: 3, demands: 3, wavelengths: 2);
        var best = new ProtectionOptimum(new Problem(instance, Protecting.TaskOf()));
        Assert.Equal(3, best.Served);
        AssertClaimsHold(instance, Protecting.TaskOf(), "auto", best.Cost);
    });

    [Fact]
    public void An_assignment_claims_nothing_false_wherever_it_stops() => AssertClaimsHold(Assigning.Star(), Assigning.Fewest(), "auto", 3);

    [Theory]
    [InlineData("map")]
    [InlineData("assign")]
    public void With_no_time_to_route_every_demand_those_that_have_a_route_are_lit(string name)
    {
        var instance = MappingCases.Random(1, nodes: 600, fibreChords: 300, routers: 600, ipChords: 0, wavelengths: 400);

        var plan = Solve(instance, name == "map" ? MappingCases.Task() : Assigning.Fewest(), "auto", looks: 200);

        Assert.Equal(Status.Unknown, plan.Status);
        Assert.InRange(plan.Lightpaths.Count, 1, 599);
        Assert.All(plan.Unserved, entry => Assert.Equal(Reason.SearchStopped, entry.Reason));
    }

    private static void AssertClaimsHold(Instance instance, PlanningTask task, string solver, double optimum)
    {
        for (var looks = 1; looks < 1_500; looks += 1 + (looks / 6))
        {
            var plan = Solve(instance, task, solver, looks);
            Assert.True(plan.Status != Status.Infeasible || double.IsInfinity(optimum), $"infeasible after {looks} looks");
            Assert.All(plan.Progress, point => Assert.True(point.Bound <= optimum, $"a bound of {point.Bound} after {looks} looks"));
        }
    }

    private static Plan Solve(Instance instance, PlanningTask task, string solver, int looks) =>
        new PlanningEngine(Planner.Solvers) { Clock = new LookClock() }
            .Solve(instance, task, new SolveOptions { Solver = solver, Threads = 1, TimeLimit = TimeSpan.FromSeconds(looks) });

    /// <summary>Each look takes a second.</summary>
    private sealed class LookClock : TimeProvider
    {
        private long looks;

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Interlocked.Increment(ref looks);
    }
}
