using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Waveplan.Hosting;

/// <summary>A durable queue that a service consumes. Replicas compete for its messages.</summary>
/// <param name="Name">The queue's name on the broker.</param>
/// <param name="Concurrency">How many messages one replica holds at once.</param>
/// <param name="Consume">Attaches the handlers.</param>
internal sealed record Inbox(string Name, int Concurrency, Action<IServiceProvider, IReceiveEndpointConfigurator> Consume);

/// <summary>The one bus of a host: RabbitMQ, or in memory when all services share a process.</summary>
internal static class BusSetup
{
    /// <summary>Asks the host for a bus, with any queues that the service consumes.</summary>
    public static IServiceCollection UseBus(this IServiceCollection services, params Inbox[] inboxes) => services.AddSingleton(inboxes);

    /// <summary>The queue of a service.</summary>
    public static string QueueOf(string service) => $"waveplan-{service}";

    /// <summary>Adds the bus, if any service has asked for it.</summary>
    public static void AddRequestedBus(this IServiceCollection services, HostSettings settings, bool mayBeInMemory)
    {
        if (services.All(service => service.ServiceType != typeof(Inbox[])))
        {
            return;
        }

        var isInMemory = settings.Rabbitmq is null && mayBeInMemory;
        if (!isInMemory)
        {
            RabbitConnection.AddTo(services, settings.Rabbitmq ?? throw HostSettings.Missing(nameof(settings.Rabbitmq), "RabbitMQ"));
        }

        services.AddSingleton<Outbox>().AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            bus.ConfigureHealthCheckOptions(health => health.MinimalFailureStatus = HealthStatus.Unhealthy);
            if (isInMemory)
            {
                bus.UsingInMemory(Configure);
            }
            else
            {
                UseRabbitMq(bus);
            }
        });
        services.Configure<MassTransitHostOptions>(host =>
        {
            // With a broker the host starts without it, and connects when it can.
            host.WaitUntilStarted = isInMemory;
            host.ConsumerStopTimeout = TimeSpan.FromSeconds(1);
            host.StopTimeout = TimeSpan.FromSeconds(5);
        });
    }

    private static void UseRabbitMq(IBusRegistrationConfigurator bus) => bus.UsingRabbitMq((context, rabbit) =>
    {
        context.GetRequiredService<RabbitConnection>().Configure(rabbit);
        Configure(context, rabbit);
    });

    private static void Configure(IBusRegistrationContext context, IBusFactoryConfigurator bus)
    {
        bus.ConfigureJsonSerializerOptions(json =>
        {
            json.Converters.Insert(0, new ProtoJsonConverter());
            return json;
        });
        foreach (var inbox in context.GetServices<Inbox[]>().SelectMany(inboxes => inboxes))
        {
            bus.ReceiveEndpoint(inbox.Name, endpoint =>
            {
                endpoint.PrefetchCount = inbox.Concurrency;
                endpoint.ConcurrentMessageLimit = inbox.Concurrency;

                // The stored record is the truth, and whatever matters is sent again, so nobody would read an error queue.
                endpoint.PublishFaults = false;
                endpoint.DiscardFaultedMessages();
                endpoint.DiscardSkippedMessages();
                inbox.Consume(context, endpoint);
            });
        }
    }
}
