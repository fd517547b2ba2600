using System.Net;
using System.Net.Http.Headers;
using System.Net.Sockets;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Waveplan.Cli;
using Waveplan.Gateway;
using Waveplan.Hosting;

namespace Waveplan.Services.Tests;

/// <summary>What a host answered over HTTP.</summary>
internal sealed record Reply(int Status, string Text, HttpResponseHeaders Headers);

/// <summary>The gateway and the host of all services, in this process, on real ports.</summary>
internal sealed class Hosted : IAsyncDisposable
{
    private readonly Scratch data = new();
    private readonly Socket inner = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
    private readonly HttpClient http = new();

    private Hosted(HostSettings settings)
    {
        inner.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var address = new Uri($"http://{inner.LocalEndPoint}");
        settings = settings with
        {
            Port = 0,
            Data = data.Folder,
            TopologyUrl = address,
            PathsUrl = address,
            JobsUrl = address,
            RwaDynamicUrl = address,
        };
        Services = ServiceHost.Build(AllInOne.InnerSettings(settings, address), AllInOne.Services, inner);
        Gateway = GatewayHost.Build(settings);
    }

    public WebApplication Services { get; }

    public WebApplication Gateway { get; }

    public string Url => Gateway.ApiUrls().First();

    public string GrpcUrl => Gateway.ApiUrls().Last();

    public static async Task<Hosted> StartAsync(HostSettings settings)
    {
        var hosted = new Hosted(settings);
        await hosted.Services.StartAsync();
        await hosted.Gateway.StartAsync();
        return hosted;
    }

    /// <summary>Sends a request such as <c>GET /v1/jobs</c> to the gateway. In the body, single quotes stand for double ones.</summary>
    public async Task<Reply> SendAsync(string request, string body = null, params string[] headers)
    {
        using var message = new HttpRequestMessage(new HttpMethod(request.Split(' ')[0]), Url + request.Split(' ')[1])
        {
            Content = body is null ? null : new StringContent(body.Replace('\'', '"'), Encoding.UTF8, "application/json"),
        };
        foreach (var header in headers.Select(line => line.Split(": ", 2)))
        {
            Assert.True(message.Headers.TryAddWithoutValidation(header[0], header[1]));
        }

        using var response = await http.SendAsync(message);
        return new Reply((int)response.StatusCode, await response.Content.ReadAsStringAsync(), response.Headers);
    }

    public async ValueTask DisposeAsync()
    {
        http.Dispose();
        await Task.WhenAll(Services.StopAsync(), Gateway.StopAsync());
        await Gateway.DisposeAsync();
        await Services.DisposeAsync();
        inner.Dispose();
        data.Dispose();
    }
}
