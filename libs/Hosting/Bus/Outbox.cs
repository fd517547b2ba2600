using MassTransit;

namespace Waveplan.Hosting;

/// <summary>
/// Puts messages on the bus. A call ends once the broker has its message, or with <see cref="TimeoutException"/> after a few seconds.
/// </summary>
/// <param name="bus">The host's bus.</param>
/// <param name="broker">Null if the bus is in memory.</param>
internal sealed class Outbox(IBus bus, RabbitConnection? broker = null)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <summary>Gives a command to one replica of a service.</summary>
    public Task SendAsync<T>(string service, T command, CancellationToken cancellation) where T : class => InTimeAsync(async patience =>
    {
        // An address of this form declares the queue, so a command waits there even if the service has never run.
        var queue = await bus.GetSendEndpoint(new Uri($"queue:{BusSetup.QueueOf(service)}"));
        await queue.Send(command, patience);
    }, cancellation);

    /// <summary>Gives an event to every subscriber, who can tell a repeat by its id.</summary>
    public Task PublishAsync<T>(T message, Guid id, CancellationToken cancellation) where T : class =>
        InTimeAsync(patience => bus.Publish(message, context => context.MessageId = id, patience), cancellation);

    private async Task InTimeAsync(Func<CancellationToken, Task> send, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(Patience);
        try
        {
            // MassTransit prepares a channel for each try, so tries wait here during an outage and do not pile up in it.
            await (broker?.Outage ?? Task.CompletedTask).WaitAsync(patience.Token);
            await send(patience.Token).WaitAsync(patience.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new TimeoutException("the broker does not answer.");
        }
    }
}
