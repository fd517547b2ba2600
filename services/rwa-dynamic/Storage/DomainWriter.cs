using System.Threading.Channels;
using Google.Rpc;
using Waveplan.Core;
using Waveplan.Hosting;
using Channel = System.Threading.Channels.Channel;

namespace Waveplan.RwaDynamic;

/// <summary>
/// The one loop that changes a domain in this process. It decides all waiting requests, appends their entries with one sync, and only
/// then answers them. If another replica has appended first, it catches up and decides them again.
/// </summary>
internal sealed class DomainWriter
{
    private const int MostWaiting = 8_192;
    private const int MostInOneGroup = 512;

    /// <summary>While requests wait, the search for missing backups rests this many times as long as it last took.</summary>
    private const int SeekingRest = 4;

    private static readonly TimeSpan LongestDeciding = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestRivalry = TimeSpan.FromSeconds(10);

    private readonly Channel<Request> waiting =
        Channel.CreateBounded<Request>(new BoundedChannelOptions(MostWaiting) { SingleReader = true });
    private readonly DomainLog log;
    private readonly TimeProvider clock;
    private readonly Task running;
    private Decider? decider;
    private (long End, TimeSpan Took) lastSeeking;

    public DomainWriter(DomainLog log, TimeProvider clock)
    {
        (this.log, this.clock) = (log, clock);
        using (ExecutionContext.SuppressFlow())
        {
            running = Task.Run(RunAsync);
        }
    }

    /// <summary>Puts a request in line, waiting for room if need be. The inner task is its answer.</summary>
    /// <param name="decide">Runs on the writer's thread, and again if the writer was fenced off.</param>
    /// <param name="isRead">Whether it changes nothing, and may be answered while the store is down.</param>
    /// <param name="cancellation">Ends the wait for room. A request that is in line is decided.</param>
    public async ValueTask<Task<T>> EnqueueAsync<T>(Func<Decider, T> decide, bool isRead, CancellationToken cancellation) where T : class
    {
        var request = new Request<T>(decide, isRead);
        try
        {
            await waiting.Writer.WriteAsync(request, cancellation);
        }
        catch (ChannelClosedException)
        {
            request.Fail(log.State.IsDeleted ? Gone() : new OperationCanceledException());
        }

        return request.Answer;
    }

    /// <summary>Answers the requests that are in line, and takes no more.</summary>
    public async Task StopAsync()
    {
        waiting.Writer.TryComplete();
        await running;
        await log.Saving;
    }

    private Grpc.Core.RpcException Gone() => ApiErrors.NotFound("domain", "domain", log.Record.Settings.Id);

    private async Task RunAsync()
    {
        List<Request> group = [];
        while (await waiting.Reader.WaitToReadAsync())
        {
            try
            {
                await AnswerAsync(group);
            }
            catch (Exception failure)
            {
                // The engine may be half way through a change. The next request builds another from what is stored.
                decider = null;
                group.ForEach(request => request.Fail(failure));
            }

            group.Clear();
        }
    }

    private async Task AnswerAsync(List<Request> group)
    {
        try
        {
            await CommitAsync(group);
            group.ForEach(request => request.Finish());
        }
        catch (StoreUnavailableException failure)
        {
            Refuse(group, failure);
        }
    }

    private async Task CommitAsync(List<Request> group)
    {
        TakeNext(group);
        var start = clock.GetTimestamp();
        while (!await StoreAsync(Decide(group)))
        {
            if (clock.GetElapsedTime(start) > LongestRivalry)
            {
                throw ApiErrors.Of(Code.Unavailable, "", "another replica keeps writing to this domain. Try again.");
            }

            await log.CatchUpAsync(CancellationToken.None);
        }
    }

    /// <summary>False if another replica was ahead. Answers that store nothing, such as "blocked", must not be stale either.</summary>
    private async Task<bool> StoreAsync(Decider decided) => decided.Entries.Count > 0
        ? await log.AppendAsync(decided.Entries, decided.State)
        : (await log.CatchUpAsync(CancellationToken.None)).Sequence == decided.State.Sequence;

    /// <summary>Decides the group on the stored state, and with it as many more requests as wait and fit.</summary>
    private Decider Decide(List<Request> group)
    {
        var stored = log.State;
        if (stored.IsDeleted)
        {
            throw Gone();
        }

        decider ??= new Decider(log.Record.Settings, log.Instance, clock);
        decider.StartFrom(stored);
        var start = clock.GetTimestamp();
        for (var i = 0; i < group.Count || (i < MostInOneGroup && clock.GetElapsedTime(start) < LongestDeciding && TakeNext(group)); i++)
        {
            group[i].Decide(decider, decider.State.IsDeleted ? Gone() : null);
        }

        if (decider.MayFindBackups && (waiting.Reader.Count == 0 || clock.GetElapsedTime(lastSeeking.End) > lastSeeking.Took * SeekingRest))
        {
            start = clock.GetTimestamp();
            decider.SeekBackups();
            lastSeeking = (clock.GetTimestamp(), clock.GetElapsedTime(start));
        }

        return decider;
    }

    private bool TakeNext(List<Request> group)
    {
        if (waiting.Reader.TryRead(out var next))
        {
            group.Add(next);
        }

        return next is not null;
    }

    /// <summary>
    /// Refuses the changes, and all that queued up behind them while the store did not answer. Reads get the last stored state.
    /// </summary>
    private void Refuse(List<Request> group, StoreUnavailableException failure)
    {
        for (var queued = waiting.Reader.Count; queued > 0; queued--)
        {
            TakeNext(group);
        }

        foreach (var request in group)
        {
            if (request.IsRead && decider is not null)
            {
                decider.StartFrom(log.State);
                request.Decide(decider, null);
                request.Finish();
            }
            else
            {
                request.Fail(failure);
            }
        }
    }

    private abstract class Request(bool isRead)
    {
        public bool IsRead => isRead;

        /// <summary>Keeps the outcome, or the refusal if one is given, until <see cref="Finish"/>.</summary>
        public abstract void Decide(Decider decider, Exception? refusal);

        public abstract void Finish();

        public abstract void Fail(Exception failure);
    }

    private sealed class Request<T>(Func<Decider, T> decide, bool isRead) : Request(isRead) where T : class
    {
        private readonly TaskCompletionSource<T> answer = new(TaskCreationOptions.RunContinuationsAsynchronously);
        private (T? Value, Exception? Refusal) outcome;

        public Task<T> Answer => answer.Task;

        public override void Decide(Decider decider, Exception? refusal)
        {
            try
            {
                outcome = (refusal is null ? decide(decider) : null, refusal);
            }
            catch (InvalidInputException invalid)
            {
                outcome = (null, invalid);
            }
        }

        public override void Finish()
        {
            if (outcome.Value is { } value)
            {
                answer.TrySetResult(value);
            }
            else
            {
                Fail(outcome.Refusal ?? new InvalidOperationException("the request was never decided."));
            }
        }

        public override void Fail(Exception failure) => answer.TrySetException(failure);
    }
}
