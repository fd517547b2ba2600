using Testcontainers.RabbitMq;

namespace Waveplan.Services.Tests;

/// <summary>
/// The one RabbitMQ of a test run: a container where Docker runs, else a private node. It takes back a message that is held for 4 s.
/// </summary>
internal sealed class Broker : IAsyncDisposable
{
    private const string Configuration = "-rabbit consumer_timeout 4000 -rabbit channel_tick_interval 500";

    private readonly RabbitMqContainer container;
    private readonly PrivateRabbit node;

    public Broker()
    {
        if (Containers.CanRun)
        {
            // A fixed port stays the same across a restart.
            var port = ServerProcess.FreePort();
            container = new RabbitMqBuilder("rabbitmq:4.1").WithUsername("waveplan").WithPassword("for-tests")
                .WithPortBinding(port, RabbitMqBuilder.RabbitMqPort).WithCreateParameterModifier(Containers.KeepOnLoopback)
                .WithEnvironment("RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS", Configuration).Build();
            Url = $"amqp://waveplan:for-tests@127.0.0.1:{port}";
        }
        else
        {
            node = new PrivateRabbit(Configuration);
            Url = node.Url;
        }
    }

    public static bool CanRun => Containers.CanRun || PrivateRabbit.IsInstalled;

    public string Url { get; }

    public Task StartAsync() => container?.StartAsync() ?? node.Node.StartAsync();

    public async Task StopAsync()
    {
        node?.Node.Kill();
        await (container?.StopAsync() ?? Task.CompletedTask);
    }

    /// <summary>How often the broker has taken a message back, by its own log.</summary>
    public async Task<int> ConsumerTimeoutsAsync() =>
        (node?.Log ?? (await container.GetLogsAsync()).Stdout).Split("has timed out waiting").Length - 1;

    public ValueTask DisposeAsync()
    {
        node?.Dispose();
        return container?.DisposeAsync() ?? ValueTask.CompletedTask;
    }
}
