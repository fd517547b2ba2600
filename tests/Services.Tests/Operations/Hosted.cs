using System.Net.Http.Headers;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Waveplan.Cli;
using Waveplan.Hosting;

namespace Waveplan.Services.Tests;

/// <summary>What a host answered over HTTP.</summary>
internal sealed record Reply(int Status, string Text, HttpResponseHeaders Headers);

/// <summary>The gateway and the host of all services, in this process, on real ports.</summary>
internal sealed class Hosted : IAsyncDisposable
{
    private readonly Scratch data = new();
    private readonly HttpClient http = new();
    private readonly AllInOne hosts;

    private Hosted(HostSettings settings) => hosts = new AllInOne(settings with { Port = 0, Data = data.Folder });

    public WebApplication Services => hosts.Services;

    public WebApplication Gateway => hosts.Gateway;

    public string Url => Gateway.ApiUrls().First();

    public string GrpcUrl => Gateway.ApiUrls().Last();

    public static async Task<Hosted> StartAsync(HostSettings settings)
    {
        var hosted = new Hosted(settings);
        await hosted.hosts.StartAsync();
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
        await hosts.DisposeAsync();
        data.Dispose();
    }
}
