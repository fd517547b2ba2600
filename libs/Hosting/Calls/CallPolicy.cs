using Grpc.Core;
using Polly;
using Polly.Retry;

namespace Waveplan.Hosting;

/// <summary>
/// A deadline for each try of a call, and retries with backoff while the other side is away. Only for calls that are safe to repeat.
/// </summary>
internal sealed class CallPolicy(int retries)
{
    private static readonly TimeSpan UsualDeadline = TimeSpan.FromSeconds(60);

    private readonly ResiliencePipeline pipeline = new ResiliencePipelineBuilder().AddRetry(new RetryStrategyOptions
    {
        ShouldHandle = attempt => ValueTask.FromResult(attempt.Outcome.Exception is RpcException failure && IsPassing(failure)),
        MaxRetryAttempts = retries,
        BackoffType = DelayBackoffType.Exponential,
        UseJitter = true,
        Delay = TimeSpan.FromMilliseconds(100),
        MaxDelay = TimeSpan.FromSeconds(1),
    }).Build();

    /// <summary>For a call that has a fallback.</summary>
    public static CallPolicy Hasty { get; } = new(1);

    /// <summary>For a call on which a client waits: it tries for a few seconds.</summary>
    public static CallPolicy Brief { get; } = new(6);

    /// <summary>For a call that must get through: it tries until it is cancelled.</summary>
    public static CallPolicy Persistent { get; } = new(int.MaxValue);

    /// <summary>Whether the same call may succeed later. A connection that breaks in mid-call shows as any of these.</summary>
    public static bool IsPassing(RpcException failure) =>
        failure.StatusCode is StatusCode.Unavailable or StatusCode.DeadlineExceeded
        || (failure.StatusCode is StatusCode.Internal or StatusCode.Cancelled && failure.Status.DebugException is not null);

    /// <exception cref="RpcException">The call was refused, or the last try failed.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public async Task<T> CallAsync<T>(Func<CallOptions, AsyncUnaryCall<T>> call, CancellationToken cancellation, TimeSpan? deadline = null)
    {
        try
        {
            return await pipeline.ExecuteAsync(
                async token => await call(
                    new CallOptions(deadline: DateTime.UtcNow + (deadline ?? UsualDeadline), cancellationToken: token)), cancellation);
        }
        catch (RpcException) when (cancellation.IsCancellationRequested)
        {
            throw new OperationCanceledException(cancellation);
        }
    }
}
