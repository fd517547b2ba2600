using System.Text;
using System.Text.Json.Nodes;
using Waveplan.Services.Tests;

[assembly: AssemblyFixture(typeof(Server))]

namespace Waveplan.Services.Tests;

/// <summary>One <c>waveplan serve</c> for all tests that leave it running. It starts when it is first needed.</summary>
public sealed class Server : IDisposable
{
    private readonly Served served = new();
    private readonly HttpClient http = new();
    private readonly Lazy<Task> started;

    public Server() => started = new Lazy<Task>(() => Task.Run(served.StartAsync));

    internal Served Served
    {
        get
        {
            started.Value.GetAwaiter().GetResult();
            return served;
        }
    }

    public void Dispose()
    {
        http.Dispose();
        served.Dispose();
    }

    /// <summary>Sends a request such as <c>GET /v1/jobs</c>. In the body, single quotes stand for double ones.</summary>
    internal async Task<(int Status, JsonNode Json)> RestAsync(string request, string body = null)
    {
        var (status, text) = await TextAsync(request, body);
        return (status, JsonNode.Parse(text));
    }

    internal async Task<(int Status, string Text)> TextAsync(string request, string body = null, string type = "application/json")
    {
        using var message = new HttpRequestMessage(new HttpMethod(request.Split(' ')[0]), Served.Url + request.Split(' ')[1])
        {
            Content = body is null ? null : new StringContent(body.Replace('\'', '"'), Encoding.UTF8, type),
        };
        using var response = await http.SendAsync(message, Samples.Token);
        return ((int)response.StatusCode, await response.Content.ReadAsStringAsync(Samples.Token));
    }
}
