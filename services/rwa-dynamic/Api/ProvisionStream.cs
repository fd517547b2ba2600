using System.Threading.Channels;
using Grpc.Core;
using Waveplan.Core;
using Waveplan.V1;
using Channel = System.Threading.Channels.Channel;

namespace Waveplan.RwaDynamic;

/// <summary>Pipelines a client's requests into a domain's writer, and their answers back in the same order.</summary>
internal static class ProvisionStream
{
    /// <summary>With this many answers unsent the stream is not read, and HTTP/2 flow control holds the client back.</summary>
    private const int MostPending = 1_024;

    /// <summary>Lets a message share its packet with the next.</summary>
    private static readonly WriteOptions MoreToCome = new(WriteFlags.BufferHint);

    /// <param name="domain">The domain that the first request names.</param>
    /// <param name="requests">Its current message is the first request.</param>
    /// <param name="responses">Where the answers go.</param>
    /// <param name="serving">Ends the reading. What was read is still answered.</param>
    public static async Task ServeAsync(
        LiveDomain domain, IAsyncStreamReader<ProvisionRequest> requests, IServerStreamWriter<ProvisionResponse> responses,
        CancellationTokenSource serving)
    {
        var pending = Channel.CreateBounded<Task<ProvisionResponse>>(
            new BoundedChannelOptions(MostPending) { SingleReader = true, SingleWriter = true });
        var reading = ReadAsync(domain, requests, pending.Writer, serving.Token);
        try
        {
            await foreach (var answer in pending.Reader.ReadAllAsync())
            {
                var response = await answer;
                responses.WriteOptions = pending.Reader.TryPeek(out var next) && next.IsCompletedSuccessfully ? MoreToCome : null;
                await responses.WriteAsync(response);
            }
        }
        finally
        {
            await serving.CancelAsync();
            await reading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await reading;
    }

    /// <summary>Puts a request in line. The inner task is its answer, which holds a refusal as an error.</summary>
    public static async ValueTask<Task<ProvisionResponse>> EnqueueAsync(
        LiveDomain domain, ProvisionRequest request, CancellationToken cancellation)
    {
        Task<ProvisionResponse> answer;
        try
        {
            answer = await domain.Writer.EnqueueAsync(ActionOf(request, domain.Settings.Id), isRead: false, cancellation);
        }
        catch (InvalidInputException invalid)
        {
            answer = Task.FromException<ProvisionResponse>(invalid);
        }

        return Answers.CaughtAsync(request.SetUp?.Id ?? request.Release, answer);
    }

    private static Func<Decider, ProvisionResponse> ActionOf(ProvisionRequest request, string domain)
    {
        if (request.Domain.Length > 0 && request.Domain != domain)
        {
            throw new InvalidInputException(
                "domain", $"this call serves the domain \"{domain}\". Make another call for \"{request.Domain}\".");
        }

        if (request.HasRelease)
        {
            return decider => decider.Release(request.Release, null);
        }

        var connection = Requests.Checked(
            request.SetUp ?? throw new InvalidInputException("setUp", "give a connection to set up, or an id to release."));
        return decider => decider.SetUp(connection, null, reserve: true);
    }

    private static async Task ReadAsync(
        LiveDomain domain, IAsyncStreamReader<ProvisionRequest> requests, ChannelWriter<Task<ProvisionResponse>> pending,
        CancellationToken cancellation)
    {
        // Requests that have already arrived would otherwise all be read before the first is answered.
        await Task.Yield();
        try
        {
            do
            {
                await pending.WaitToWriteAsync(cancellation);
                pending.TryWrite(await EnqueueAsync(domain, requests.Current, cancellation));
            }
            while (await requests.MoveNext(cancellation));
        }
        finally
        {
            pending.Complete();
        }
    }
}
