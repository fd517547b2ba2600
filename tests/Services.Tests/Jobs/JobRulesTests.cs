using CsCheck;
using Google.Protobuf.WellKnownTypes;
using Waveplan.Jobs;
using Waveplan.Pipeline.V1;

namespace Waveplan.Services.Tests;

public sealed class JobRulesTests
{
    private static readonly Timestamp Now = new() { Seconds = 1_000 };
    private static readonly Timestamp Later = new() { Seconds = 2_000 };

    [Fact]
    public void The_best_plan_and_the_best_bound_may_come_from_different_runs()
    {
        var job = Start("protect", runs: 3);

        Report(job, Claim(job, 1), PlanOf(objective: 12, bound: 10), Ending.Unspecified);
        Assert.False(job.MustStop());
        Report(job, Claim(job, 2), PlanOf(objective: 10, bound: 7));

        Assert.Equal((10, 10, Status.Optimal), (job.Objective(), job.Bound(), job.PlanStatus()));
        Assert.True(job.MustStop());
        Assert.Equal([JobState.Running, JobState.Succeeded, JobState.Cancelled], job.Runs.Select(run => run.Run.State));
    }

    [Fact]
    public void A_bound_from_a_run_that_served_only_some_lightpaths_binds_only_that_set()
    {
        var job = Start("protect", runs: 4);

        Report(job, Claim(job, 1), PlanOf(objective: 30, bound: 29, unserved: "D1"));
        Report(job, Claim(job, 2), PlanOf(objective: 20, bound: 15, unserved: "D2"));
        Report(job, Claim(job, 3), PlanOf(objective: 25, bound: 18, unserved: "D2"));
        Assert.Equal((20, 18), (job.BestRun().Plan.Objective, job.BoundFor(job.BestRun().Plan)));
        Assert.Null(job.Bound());

        Report(job, Claim(job, 4), PlanOf(objective: 29, bound: 21));
        Assert.Equal((29, 21, 21, Status.Feasible), (job.Objective(), job.Bound(), job.BoundFor(job.BestRun().Plan), job.PlanStatus()));
    }

    [Fact]
    public void When_more_is_better_the_highest_objective_and_the_lowest_bound_win()
    {
        var job = Start("assign", runs: 2);
        job.Request.Task.Assign.Goal = Goal.MostLightpaths;

        Report(job, Claim(job, 1), PlanOf(objective: 7, bound: 9));
        Report(job, Claim(job, 2), PlanOf(objective: 8, bound: 12));

        Assert.Equal((8, 9, JobState.Succeeded), (job.Objective(), job.Bound(), job.State()));
    }

    [Fact]
    public void A_replaced_attempt_changes_nothing_and_a_worse_retry_loses_nothing()
    {
        var job = Start("protect", runs: 1);
        var first = Claim(job, 1);
        Report(job, first, PlanOf(objective: 10, bound: 5), Ending.Unspecified);
        job.Expire(Later);
        var second = Claim(job, 1);
        var before = job.Clone();

        Report(job, first, PlanOf(objective: 99, bound: 1));
        Assert.Equal(before, job);
        Report(job, second, PlanOf(objective: 11, bound: 6));
        Assert.Equal((10, 6, JobState.Succeeded), (job.Objective(), job.Bound(), job.State()));
    }

    [Fact]
    public void In_any_order_of_events_the_plan_never_worsens_and_an_ended_job_never_changes() =>
        Gen.Select(Gen.Int[0, 19], Gen.Int[0, 99], Gen.Int[10, 20]).Array[0, 60].Sample(events =>
        {
            var job = Start("protect", runs: 2);
            List<Attempt> attempts = [Claim(job, 1)];
            foreach (var (kind, pick, objective) in events)
            {
                var before = job.Clone();
                switch (kind)
                {
                    case 0: job.Cancel(); break;
                    case < 4: job.Expire(Later); break;
                    case < 10: attempts.Add(Claim(job, 1 + (pick % 2))); break;
                    default: Report(job, attempts[pick % attempts.Count], PlanOf(objective, bound: 10), (Ending)(kind % 4)); break;
                }

                job.Conclude(Now);
                Assert.True(!before.HasEnded() || before.Equals(job));
                Assert.True(before.BestRun() is null || job.BestRun().Plan.Objective <= before.BestRun().Plan.Objective);
                Assert.All(job.Runs, run => Assert.InRange(run.Run.Attempts, 0, JobRules.MostAttempts));
            }
        }, iter: 500, threads: 1);

    private static JobRecord Start(string task, int runs) =>
        JobRules.Start(new Job(Samples.Job("net", task, "auto")) { Seeds = { Enumerable.Range(1, runs) } }, Now);

    private static Attempt Claim(JobRecord job, int seed)
    {
        var attempt = new Attempt { RunId = $"auto-{seed}", Token = $"{Guid.NewGuid()}" };
        job.Claim(attempt, Now);
        return attempt;
    }

    private static Plan PlanOf(double objective, double bound, string unserved = null) => new()
    {
        Objective = objective,
        Bound = bound,
        Lightpaths = { Enumerable.Repeat(new Lightpath(), unserved is null ? 3 : 2) },
        Unserved = { unserved is null ? [] : new[] { new Unserved { Demand = unserved, Count = 1 } } },
    };

    private static void Report(JobRecord job, Attempt attempt, Plan plan, Ending ending = Ending.Finished)
    {
        job.Report(new ReportRunRequest { Attempt = attempt, Plan = plan, Ending = ending }, JobPlans.RecordOf(plan, job.Request.Task));
        job.Conclude(Now);
    }
}
