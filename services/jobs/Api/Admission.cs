using Google.Rpc;
using Waveplan.Core;
using Waveplan.Hosting;
using Waveplan.Pipeline.V1;
using Waveplan.V1;

namespace Waveplan.Jobs;

/// <summary>Holds new jobs to the operator's limits.</summary>
internal sealed class Admission(JobLedger ledger, HostSettings settings, TimeProvider clock) : IDisposable
{
    /// <summary>How soon the jobs that other replicas took are counted.</summary>
    private static readonly TimeSpan CountLife = TimeSpan.FromSeconds(3);

    private readonly SemaphoreSlim turn = new(1);
    private DateTimeOffset counted;
    private int open;
    private int storing;

    /// <summary>Stores a job, if it is within the limits and the queue has room. False if its id is taken.</summary>
    public async Task<bool> CreateAsync(JobRecord job, Instance instance, CancellationToken cancellation)
    {
        InvalidInputException.ThrowIfAny([.. Exceeded(job.Request)]);
        await TakePlaceAsync(cancellation);
        try
        {
            return await ledger.CreateAsync(job, instance);
        }
        finally
        {
            Interlocked.Decrement(ref storing);
        }
    }

    public void Dispose() => turn.Dispose();

    private IEnumerable<InputError> Exceeded(Job job) => ParameterCaps.Exceeded(settings, job.Parameters).Concat(
        job.TimeLimit.ToTimeSpan().TotalSeconds > settings.MaxTimeLimitSeconds
            ? [new InputError("timeLimit", $"this server allows up to {settings.MaxTimeLimitSeconds} s.")]
            : []);

    /// <summary>Between counts it assumes that no job has ended, so it counts again before it refuses.</summary>
    private async Task TakePlaceAsync(CancellationToken cancellation)
    {
        await turn.WaitAsync(cancellation);
        try
        {
            if (open >= settings.MaxQueuedJobs || clock.GetUtcNow() > counted + CountLife)
            {
                open = Volatile.Read(ref storing)
                    + await ledger.OpenJobsAsync(cancellation).CountAsync(job => !job.HasEnded(), cancellation);
                counted = clock.GetUtcNow();
            }

            if (open >= settings.MaxQueuedJobs)
            {
                throw ApiErrors.Of(Code.ResourceExhausted, "",
                    $"the queue is full, with {settings.MaxQueuedJobs.Of("job")}. Cancel some, or try again later.");
            }

            open++;
            Interlocked.Increment(ref storing);
        }
        finally
        {
            turn.Release();
        }
    }
}
