using Google.Protobuf.WellKnownTypes;
using Waveplan.Hosting;
using Waveplan.Pipeline.V1;
using Waveplan.V1;

namespace Waveplan.Jobs;

/// <summary>Which solver services have a running worker, and how their workers describe their solvers.</summary>
internal sealed class WorkerRoll(IStore store, HostSettings settings, TimeProvider clock)
{
    private readonly Shelf<WorkerRecord> workers = new(store, "workers");

    /// <summary>Notes that a worker runs, and returns when it should say so again.</summary>
    public async Task<TimeSpan> AttendAsync(AttendRequest request, CancellationToken cancellation)
    {
        var record =
            new WorkerRecord { Solvers = { request.Solvers }, ExpireTime = (clock.GetUtcNow() + (2 * settings.Lease)).ToTimestamp() };
        await workers.PutAsync(request.Service, record, cancellation);
        return settings.Lease;
    }

    /// <summary>The services that have been heard from lately.</summary>
    public async Task<HashSet<string>> RunningAsync(CancellationToken cancellation) =>
        await workers.ScanAsync(null, cancellation).Where(worker => IsFresh(worker.Message)).Select(worker => worker.Id)
            .ToHashSetAsync(null, cancellation);

    public async Task<SolverInfo> DescribeAsync(HostedSolver hosted, CancellationToken cancellation)
    {
        var worker = (await workers.GetAsync(hosted.Service, cancellation))?.Message;
        var solver = worker?.Solvers.FirstOrDefault(solver => solver.Name == hosted.Name && solver.Task == hosted.Task)
            ?? hosted.Local?.Describe() ?? new SolverInfo { Name = hosted.Name, Task = hosted.Task };
        (solver.Service, solver.Available) = (hosted.Service, worker is not null && IsFresh(worker));
        return solver;
    }

    private bool IsFresh(WorkerRecord worker) => worker.ExpireTime.ToDateTimeOffset() > clock.GetUtcNow();
}
