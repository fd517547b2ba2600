using System.Net;
using System.Net.Sockets;

namespace Waveplan.Services.Tests;

/// <summary>A loopback port that the test holds and does not listen on, so that it refuses connections and is nobody else's.</summary>
internal sealed class ClosedPort : IDisposable
{
    private readonly Socket socket = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);

    public ClosedPort() => socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));

    public override string ToString() => $"{socket.LocalEndPoint}";

    public void Dispose() => socket.Dispose();
}
