using Grpc.Core;
using Grpc.Net.Client;
using Grpc.Net.Client.Web;
using Waveplan.Hosting;

namespace Waveplan.Cli;

/// <summary>The way from a command to a gateway.</summary>
internal static class ServerConnection
{
    /// <summary>gRPC-Web carries the same calls and server streams as gRPC, over the gateway's HTTP port.</summary>
    public static GrpcChannel Open(RemoteServer server) => GrpcChannel.ForAddress(server.Address, new GrpcChannelOptions
    {
        HttpHandler = new GrpcWebHandler(
            new BearerHandler(new SocketsHttpHandler { ConnectTimeout = TimeSpan.FromSeconds(10) }, server.Key)),
        DisposeHttpClient = true,
        HttpVersion = System.Net.HttpVersion.Version11,
        HttpVersionPolicy = HttpVersionPolicy.RequestVersionOrHigher,
        MaxReceiveMessageSize = ServiceDefaults.MostMessageBytes,
        InitialReconnectBackoff = TimeSpan.FromMilliseconds(100),
        MaxReconnectBackoff = TimeSpan.FromSeconds(1),
    });

    /// <summary>Why a call failed, in words for the user.</summary>
    public static string Explain(RemoteServer server, RpcException failure) =>
        failure.Status.DebugException is { } cause ? $"cannot reach {server}: {cause.GetBaseException().Message}"
        : failure.StatusCode == StatusCode.Unauthenticated
            ? $"{server} {(server.Key is null ? "asks for a key" : "does not accept the key")}. Set WAVEPLAN_KEY, or give --key."
        : failure.Status.Detail.StartsWith("Bad gRPC response", StringComparison.Ordinal)
            ? $"{server} is not the HTTP address of a Waveplan gateway that is ready. {failure.Status.Detail}"
            : $"{server} answers: {failure.Status.Detail}";
}
