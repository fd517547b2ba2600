using System.Collections.Concurrent;
using Google.Rpc;
using Grpc.Core;
using Waveplan.V1;

namespace Waveplan.Rig;

/// <summary>Loads a domain over one pipelined stream with random set-ups and releases, and remembers what it was told.</summary>
/// <param name="domain">The domain's id.</param>
/// <param name="network">Its network.</param>
/// <param name="seed">Also tells its connections' ids from other controllers'.</param>
/// <param name="mostHeld">With this many connections it releases its oldest.</param>
internal sealed class Controller(string domain, Network network, int seed, int mostHeld)
{
    private readonly Random random = new(seed);
    private readonly Queue<Connection> held = [];
    private readonly ConcurrentQueue<ProvisionRequest> unanswered = [];
    private readonly Lock gate = new();
    private int asked;
    private int awaited;

    /// <summary>The connections that were acknowledged, and whose release was never sent.</summary>
    public IReadOnlyCollection<Connection> Held => held;

    /// <summary>Set-ups and releases that were acknowledged.</summary>
    public long Stored { get; private set; }

    public long Blocked { get; private set; }

    /// <summary>
    /// Sends requests until a number of them are answered. It first releases whatever an earlier, broken stream left in doubt.
    /// </summary>
    /// <exception cref="RpcException">The stream broke.</exception>
    public async Task RunAsync(Client client, long requests, int window, Action<ProvisionResponse>? heard = null)
    {
        var inDoubt = new Queue<string>(unanswered.Select(request => request.SetUp?.Id ?? request.Release));
        var doubted = inDoubt.ToHashSet();
        awaited = 0;
        unanswered.Clear();
        using var stream = client.Connections.Provision(deadline: DateTime.UtcNow + (10 * ServerProcess.Patience));
        using var room = new SemaphoreSlim(window);
        using var broken = new CancellationTokenSource();
        var sending = Task.Run(() => SendAsync(stream.RequestStream, requests, inDoubt, room, broken.Token));
        try
        {
            await foreach (var answer in stream.ResponseStream.ReadAllAsync())
            {
                Note(answer, doubted);
                heard?.Invoke(answer);
                room.Release();
            }
        }
        finally
        {
            await broken.CancelAsync();
            stream.Dispose();
            await sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task SendAsync(
        IClientStreamWriter<ProvisionRequest> stream, long requests, Queue<string> inDoubt, SemaphoreSlim room, CancellationToken broken)
    {
        for (var sent = 0; sent < requests; sent++)
        {
            await room.WaitAsync(broken);
            var request = inDoubt.TryDequeue(out var id) ? new ProvisionRequest { Release = id } : Next();
            request.Domain = domain;
            unanswered.Enqueue(request);
            stream.WriteOptions = room.CurrentCount > 0 && sent + 1 < requests ? new WriteOptions(WriteFlags.BufferHint) : null;
            await stream.WriteAsync(request, CancellationToken.None);
        }

        await stream.CompleteAsync();
    }

    private ProvisionRequest Next()
    {
        lock (gate)
        {
            if (held.Count + awaited >= mostHeld && held.TryDequeue(out var oldest))
            {
                return new ProvisionRequest { Release = oldest.Id };
            }

            awaited++;
            var source = random.Next(network.Nodes.Count);
            var target = (source + random.Next(1, network.Nodes.Count)) % network.Nodes.Count;
            var (from, to) = (network.Nodes[source].Id, network.Nodes[target].Id);
            return new ProvisionRequest { SetUp = new() { Id = $"c{seed}-{++asked}", Source = from, Target = to } };
        }
    }

    private void Note(ProvisionResponse answer, HashSet<string> doubted)
    {
        if (!unanswered.TryDequeue(out var request) || (request.SetUp?.Id ?? request.Release) != answer.Id
            || (answer.Error is { } error && !(error.Code == (int)Code.NotFound && doubted.Contains(answer.Id))))
        {
            throw new InvalidOperationException($"The request {request} was answered with {answer}.");
        }

        lock (gate)
        {
            awaited -= request.SetUp is null ? 0 : 1;
            Blocked += answer.Blocked is null ? 0 : 1;
            Stored += answer.Released || answer.Connection is not null ? 1 : 0;
            if (answer.Connection is { } granted)
            {
                held.Enqueue(granted);
            }
        }
    }
}
