using Waveplan.V1;

namespace Waveplan.Core;

/// <summary>When a search must end: at a deadline, or when it is cancelled. Any thread may ask, and asking costs about 20 ns.</summary>
internal sealed class StopRule
{
    private readonly TimeProvider clock;
    private readonly long started;
    private readonly TimeSpan limit;

    public StopRule(TimeSpan limit, TimeProvider clock, CancellationToken cancellation = default)
        : this(clock, clock.GetTimestamp(), limit, cancellation)
    {
    }

    private StopRule(TimeProvider clock, long started, TimeSpan limit, CancellationToken cancellation)
    {
        this.clock = clock;
        this.started = started;
        this.limit = limit;
        Cancellation = cancellation;
    }

    public CancellationToken Cancellation { get; }

    /// <summary>The time since the whole search began.</summary>
    public TimeSpan Elapsed => clock.GetElapsedTime(started);

    public TimeSpan Remaining =>
        Cancellation.IsCancellationRequested ? TimeSpan.Zero : TimeSpan.FromTicks(Math.Max(0, (limit - Elapsed).Ticks));

    public bool Reached => Cancellation.IsCancellationRequested || Elapsed >= limit;

    /// <summary>Why a search that has just ended without a proof did so.</summary>
    public StopReason Reason =>
        Cancellation.IsCancellationRequested ? StopReason.Cancelled : Reached ? StopReason.TimeLimit : StopReason.Completed;

    /// <summary>The rule for one phase: it ends after the given time from now, or with this rule.</summary>
    public StopRule Within(TimeSpan phase) => new(clock, started, phase < Remaining ? Elapsed + phase : limit, Cancellation);

    /// <summary>The same deadline with another token, which the caller has linked to <see cref="Cancellation"/>.</summary>
    public StopRule With(CancellationToken linked) => new(clock, started, limit, linked);
}
