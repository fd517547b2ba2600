using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Waveplan.Core;
using Waveplan.Hosting;
using Status = Waveplan.V1.Status;

namespace Waveplan.Services.Tests;

/// <summary>The instance and the jobs that these tests share.</summary>
internal static class Samples
{
    public static CancellationToken Token => TestContext.Current.CancellationToken;

    /// <summary>The best mapping costs 5 and the shortest routes 4, so a solver with no better bound never knows that it is done.</summary>
    public static Instance Detour() => Sketch.Of("A-B:1 B-C:1 A-X:1 X-Y:1 Y-C:1", "A-B B-C A-C");

    public static Job Job(string instanceId, string task, string solver, double seconds = 1) => new()
    {
        InstanceId = instanceId,
        Task = PlanningTask.Parser.ParseJson($$"""{"{{task}}": {} }"""),
        Solvers = { solver },
        TimeLimit = TimeSpan.FromSeconds(seconds).ToDuration(),
    };

    /// <summary>Submits a job that takes all of its time.</summary>
    public static async Task<string> SubmitLongAsync(this Client client, double seconds) =>
        await client.SubmitAsync(Job(await client.StoreAsync(Detour()), "map", "aco", seconds));

    /// <summary>Waits until a worker is on the job and has handed in a plan.</summary>
    public static Task<Job> UnderWayAsync(this Client client, string id, int attempt = 1) => client.WatchUntilAsync(
        id, job => job.Runs[0] is { State: JobState.Running, Status: not Status.Unspecified } run && run.Attempts >= attempt);

    public static void AssertSolved(Job job)
    {
        Assert.True(job.State == JobState.Succeeded, $"{job}");
        Assert.Empty(PlanVerifier.Verify(job.Plan));
        Assert.True(job.Plan.IsComplete(job.Task), $"{job}");
    }

    /// <summary>Holds that a call is refused with a code, and that the error names the field at fault.</summary>
    public static async Task AssertRefusedAsync<T>(StatusCode code, string field, AsyncUnaryCall<T> call)
    {
        var refusal = await Assert.ThrowsAsync<RpcException>(async () => await call);
        Assert.Equal((code, field), (refusal.StatusCode, refusal.Faults()[0].Where));
    }
}
