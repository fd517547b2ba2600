using System.Text;
using System.Text.Json.Nodes;
using RabbitMQ.Client;

namespace Waveplan.Services.Tests;

/// <summary>Every service as a process on a real RabbitMQ, and a subscriber to JobFinished that uses nothing but AMQP.</summary>
public sealed class Deployment : IAsyncLifetime
{
    private const string Subscriber = "tests-job-finished";
    private const string Exchange = "Waveplan.V1:JobFinished";

    private readonly List<JsonNode> heard = [];
    private Cluster cluster;

    internal Broker Broker { get; private set; }

    internal Cluster Cluster
    {
        get
        {
            Assert.SkipWhen(cluster is null, "RabbitMQ is missing: install rabbitmq-server, or run Docker.");
            return cluster;
        }
    }

    /// <summary>The worker that the long jobs go to.</summary>
    internal ServerProcess Aco { get; private set; }

    public async ValueTask InitializeAsync()
    {
        if (!Broker.CanRun)
        {
            return;
        }

        Broker = new Broker();
        cluster = new Cluster(Broker.Url, "--lease-seconds", "5");
        Aco = cluster.AddWorker("SolverAco");
        Array.ForEach(["SolverAuto", "SolverEa", "FastSurv", "SolverEda", "SolverBco"], service => cluster.AddWorker(service));

        // The services come up before the broker, and must wait for it.
        await Task.WhenAll(cluster.StartAsync(), Broker.StartAsync());
        await OnBrokerAsync(async channel =>
        {
            await channel.ExchangeDeclareAsync(Exchange, ExchangeType.Fanout, durable: true);
            await channel.QueueDeclareAsync(Subscriber, durable: true, exclusive: false, autoDelete: false);
            await channel.QueueBindAsync(Subscriber, Exchange, "");
        });
        await Client.UntilHealthyAsync(cluster.Url);
    }

    public async ValueTask DisposeAsync()
    {
        cluster?.Dispose();
        await (Broker?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    /// <summary>Deletes a job, after which nothing more can be said of it, and returns all that the subscriber heard of it.</summary>
    internal async Task<List<JsonNode>> EventsOfAsync(string jobId)
    {
        var deleting = Client.CallAsync(options => Cluster.Client.Jobs.DeleteJobAsync(new() { Id = jobId }, options));
        Assert.True(await Record.ExceptionAsync(() => deleting) is null, $"The job's end was not announced:\n{Cluster.Jobs.Output}");
        await OnBrokerAsync(async channel =>
        {
            while (await channel.BasicGetAsync(Subscriber, autoAck: true) is { } delivery)
            {
                heard.Add(JsonNode.Parse(delivery.Body.Span));
            }
        });
        return heard.FindAll(envelope => (string)envelope["message"]["jobId"] == jobId);
    }

    /// <summary>Puts one more copy of a command on the queue of solver-aco.</summary>
    internal Task RepeatCommandAsync(string jobId) => OnBrokerAsync(async channel => await channel.BasicPublishAsync(
        "", "waveplan-solver-aco", mandatory: true, new BasicProperties { ContentType = "application/vnd.masstransit+json" },
        Encoding.UTF8.GetBytes($$"""
            {"messageType": ["urn:message:Waveplan.Pipeline.V1:StartRun"], "message": {"jobId": "{{jobId}}", "runId": "aco-1"} }
            """)));

    internal async Task OnBrokerAsync(Func<IChannel, Task> use)
    {
        await using var connection = await new ConnectionFactory { Uri = new Uri(Broker.Url) }.CreateConnectionAsync();
        await using var channel = await connection.CreateChannelAsync(new CreateChannelOptions(true, true));
        await use(channel);
    }
}
