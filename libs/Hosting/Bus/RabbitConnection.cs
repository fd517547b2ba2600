using System.Net.Security;
using System.Net.Sockets;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Waveplan.Core;

namespace Waveplan.Hosting;

/// <summary>How a host reaches RabbitMQ: its address, password and TLS, and whether it is there.</summary>
internal sealed partial class RabbitConnection(
    Uri broker, SslClientAuthenticationOptions trust, IHostApplicationLifetime lifetime, ILogger<RabbitConnection> logger) : IHealthCheck
{
    private const int PlainPort = 5672;
    private const int TlsPort = 5671;

    private static readonly TimeSpan KnockInterval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan KnockPatience = TimeSpan.FromSeconds(5);

    /// <summary>Incomplete while the host waits for the broker's port.</summary>
    public Task Outage { get; private set; } = Task.CompletedTask;

    private int Port => broker.Port >= 0 ? broker.Port : broker.Scheme == "amqps" ? TlsPort : PlainPort;

    /// <exception cref="InvalidInputException">It is no AMQP URL. The error shows no part of it.</exception>
    public static void AddTo(IServiceCollection services, string url)
    {
        if (!Uri.TryCreate(url, UriKind.Absolute, out var broker)
            || broker is not { Scheme: "amqp" or "amqps", Host.Length: > 0, Segments.Length: <= 2 }
            || (broker.UserInfo.Length > 0 && !broker.UserInfo.Contains(':')))
        {
            throw new InvalidInputException("--rabbitmq", "this is not an AMQP URL, such as amqp://user:password@host:5672/vhost.");
        }

        services.AddSingleton(provider => ActivatorUtilities.CreateInstance<RabbitConnection>(provider, broker));
        services.AddHealthChecks().AddCheck<RabbitConnection>("broker");
    }

    /// <summary>The address is logged and travels in every message, so the password must not be part of it.</summary>
    public void Configure(IRabbitMqBusFactoryConfigurator rabbit) =>
        rabbit.Host(new UriBuilder(broker) { UserName = "", Password = "", Port = Port }.Uri, ConfigureHost);

    /// <summary>MassTransit's own check passes once it has connected, even after the broker has gone.</summary>
    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
        await KnockAsync() is null ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy();

    private void ConfigureHost(IRabbitMqHostConfigurator host)
    {
        if (broker.UserInfo.Split(':', 2) is [var user, var password])
        {
            host.Username(Uri.UnescapeDataString(user));
            host.Password(Uri.UnescapeDataString(password));
        }

        // Left to itself, MassTransit goes by the port and not the scheme, and takes a certificate from any authority.
        if (broker is { Scheme: "amqps" } or { Port: TlsPort })
        {
            host.UseSsl(tls => tls.CertificateValidationCallback = (_, certificate, chain, errors) =>
                errors == SslPolicyErrors.None
                || (errors == SslPolicyErrors.RemoteCertificateChainErrors && trust.Vouches(certificate, chain)));
        }

        host.OnRefreshConnectionFactory = _ => Outage = WaitUntilListeningAsync();
    }

    /// <summary>
    /// Holds back each attempt to connect until it can succeed. MassTransit's pause after a failed one grows to 30 s and is no setting.
    /// </summary>
    private async Task WaitUntilListeningAsync()
    {
        if (await KnockAsync() is not { } reason)
        {
            return;
        }

        LogAway(broker.Host, Port, reason);
        while (!lifetime.ApplicationStopping.IsCancellationRequested && await KnockAsync() is not null)
        {
            await Task.Delay(KnockInterval);
        }
    }

    /// <summary>Null if the port takes a connection, or else why it does not.</summary>
    private async Task<string?> KnockAsync()
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(lifetime.ApplicationStopping);
        patience.CancelAfter(KnockPatience);
        try
        {
            using var socket = new TcpClient();
            await socket.ConnectAsync(broker.IdnHost, Port, patience.Token);
            return null;
        }
        catch (Exception failure) when (failure is SocketException or OperationCanceledException)
        {
            return failure is SocketException ? failure.Message : "no answer";
        }
    }

    [LoggerMessage(LogLevel.Warning, "Waiting for the broker at {Host}:{Port}: {Reason}")]
    private partial void LogAway(string host, int port, string reason);
}
