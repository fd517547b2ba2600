using System.Net.Security;
using System.Net.Sockets;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Waveplan.Core;

namespace Waveplan.Hosting;

/// <summary>How a host reaches RabbitMQ: its address, password and TLS, and the wait for a broker that is away.</summary>
internal sealed partial class RabbitConnection(
    SslClientAuthenticationOptions trust, IHostApplicationLifetime lifetime, ILogger<RabbitConnection> logger)
{
    private const int TlsPort = 5671;

    private static readonly TimeSpan KnockInterval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan KnockPatience = TimeSpan.FromSeconds(5);

    /// <exception cref="InvalidInputException">It is no AMQP URL. The error shows no part of it.</exception>
    public static Uri Parse(string url) =>
        Uri.TryCreate(url, UriKind.Absolute, out var broker) && broker is { Scheme: "amqp" or "amqps", Host.Length: > 0 }
        && broker.Segments.Length <= 2 && (broker.UserInfo.Length == 0 || broker.UserInfo.Contains(':'))
            ? broker
            : throw new InvalidInputException("--rabbitmq", "this is not an AMQP URL, such as amqp://user:password@host:5672/vhost.");

    public static void Configure(IRabbitMqBusFactoryConfigurator rabbit, Uri broker, IServiceProvider services)
    {
        var connection = ActivatorUtilities.CreateInstance<RabbitConnection>(services);

        // The address is logged and travels in every message, so the password must not be part of it.
        rabbit.Host(new UriBuilder(broker) { UserName = "", Password = "" }.Uri, host => connection.Configure(host, broker));
    }

    private void Configure(IRabbitMqHostConfigurator host, Uri broker)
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

        host.OnRefreshConnectionFactory = factory => WaitUntilListeningAsync(factory.HostName, factory.Port);
    }

    /// <summary>
    /// Holds back each attempt to connect until it can succeed. MassTransit's pause after a failed one grows to 30 s and is no setting.
    /// </summary>
    private async Task WaitUntilListeningAsync(string host, int port)
    {
        if (await KnockAsync(host, port) is not { } reason)
        {
            return;
        }

        LogAway(host, port, reason);
        while (!lifetime.ApplicationStopping.IsCancellationRequested && await KnockAsync(host, port) is not null)
        {
            await Task.Delay(KnockInterval);
        }
    }

    /// <summary>Null if the port takes a connection, or else why it does not.</summary>
    private async Task<string?> KnockAsync(string host, int port)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(lifetime.ApplicationStopping);
        patience.CancelAfter(KnockPatience);
        try
        {
            using var socket = new TcpClient();
            await socket.ConnectAsync(host, port, patience.Token);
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
