using System.Runtime.CompilerServices;
using Google.Protobuf.WellKnownTypes;
using Waveplan.Hosting;
using Waveplan.Pipeline.V1;
using Waveplan.V1;

namespace Waveplan.Jobs;

/// <summary>The stored jobs, which are the truth. Every change is a compare-and-swap, so any number of replicas may share them.</summary>
internal sealed class JobLedger(IStore store, TimeProvider clock)
{
    private const string Open = "open";

    /// <summary>How soon a change by another replica is seen.</summary>
    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(1);

    private readonly Shelf<JobRecord> jobs = new(store, "jobs", job => job.Announced ? "" : Open);
    private readonly Shelf<Instance> instances = new(store, "job-instances");
    private readonly Stripe[] stripes = [.. Enumerable.Range(0, 1_024).Select(_ => new Stripe(new SemaphoreSlim(1)))];

    public Timestamp Now => clock.GetUtcNow().ToTimestamp();

    public async Task<JobRecord?> GetAsync(string id, CancellationToken cancellation) => (await jobs.GetAsync(id, cancellation))?.Message;

    /// <summary>The job's own copy of its instance; null if the job has been deleted.</summary>
    public async Task<Instance?> InstanceOfAsync(JobRecord job, CancellationToken cancellation) =>
        (await instances.GetAsync(job.Key, cancellation))?.Message;

    public Task<(IReadOnlyList<JobRecord> Jobs, string NextPageToken)> PageAsync(Page page, CancellationToken cancellation) =>
        jobs.PageAsync(page, cancellation);

    /// <summary>The jobs that have not ended, or whose end has not been announced.</summary>
    public IAsyncEnumerable<JobRecord> OpenJobsAsync(CancellationToken cancellation) =>
        jobs.ScanAsync(Open, cancellation).Select(job => job.Message);

    /// <summary>The jobs that will not change again.</summary>
    public IAsyncEnumerable<JobRecord> ClosedJobsAsync(CancellationToken cancellation) =>
        jobs.ScanAsync(null, cancellation).Select(job => job.Message).Where(job => job.Announced);

    /// <summary>False if the id is taken.</summary>
    public async Task<bool> CreateAsync(JobRecord job, Instance instance)
    {
        await instances.CreateAsync(job.Key, instance, CancellationToken.None);
        var created = await jobs.CreateAsync(job.Request.Id, job, CancellationToken.None);
        if (!created)
        {
            await instances.DeleteAsync(job.Key, CancellationToken.None);
        }

        return created;
    }

    /// <summary>Applies a change and all that follows from it, and returns the job as it then stands; null if there is none.</summary>
    /// <param name="id">The job.</param>
    /// <param name="change">Runs again on a fresh record if another replica wrote first. If it alters nothing, nothing is written.</param>
    /// <param name="cancellation">Ends the wait, but never a write.</param>
    public async Task<JobRecord?> ChangeAsync(string id, Action<JobRecord> change, CancellationToken cancellation)
    {
        var stripe = StripeOf(id);
        await stripe.Turn.WaitAsync(cancellation);
        try
        {
            while (await jobs.GetAsync(id, cancellation) is { } read)
            {
                var job = read.Message.Clone();
                change(job);
                job.Conclude(Now);
                if (job.Equals(read.Message))
                {
                    return job;
                }

                if (await jobs.SwapAsync(id, job, read.Version, CancellationToken.None))
                {
                    stripe.Signal();
                    return job;
                }
            }

            return null;
        }
        finally
        {
            stripe.Turn.Release();
        }
    }

    /// <summary>Deletes a job that will not change again. False if it is gone already.</summary>
    public async Task<bool> DeleteAsync(JobRecord job, CancellationToken cancellation) =>
        await jobs.GetAsync(job.Request.Id, cancellation) is { } read && read.Message.Key == job.Key
        && await jobs.DeleteAsync(read, CancellationToken.None) && await instances.DeleteAsync(job.Key, CancellationToken.None);

    /// <summary>The job now, then after each change and at least once a second. It ends when there is no such job.</summary>
    public async IAsyncEnumerable<JobRecord> FollowAsync(string id, [EnumeratorCancellation] CancellationToken cancellation)
    {
        for (var changed = StripeOf(id).Changed; await GetAsync(id, cancellation) is { } job; changed = StripeOf(id).Changed)
        {
            yield return job;
            await changed.WaitAsync(Poll, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
        }
    }

    /// <summary>The job once it meets a condition, or else as it stands when patience runs out; null if there is none.</summary>
    public async Task<JobRecord?> WaitForAsync(
        string id, Func<JobRecord, bool> condition, TimeSpan patience, CancellationToken cancellation)
    {
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        waiting.CancelAfter(patience);
        try
        {
            return await FollowAsync(id, waiting.Token).FirstOrDefaultAsync(condition, waiting.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return await GetAsync(id, cancellation);
        }
    }

    private Stripe StripeOf(string id) => stripes[(uint)id.GetHashCode(StringComparison.Ordinal) % stripes.Length];

    /// <summary>A lock and a signal that jobs share by hash, so that memory does not grow with their number.</summary>
    private sealed class Stripe(SemaphoreSlim turn)
    {
        private TaskCompletionSource changed = new(TaskCreationOptions.RunContinuationsAsynchronously);

        /// <summary>Spares the writers of one replica from racing each other.</summary>
        public SemaphoreSlim Turn => turn;

        public Task Changed => Volatile.Read(ref changed).Task;

        public void Signal() => Interlocked.Exchange(ref changed, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
    }
}
