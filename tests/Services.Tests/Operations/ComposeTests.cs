using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;
using Google.Protobuf;
using Waveplan.Jobs;
using static Waveplan.Services.Tests.Samples;

namespace Waveplan.Services.Tests;

public sealed class ComposeTests : IClassFixture<Composed>, IDisposable
{
    private readonly Composed composed;
    private readonly Dictionary<string, string> secrets;
    private readonly string[] published;
    private readonly Client client;
    private readonly HttpClient http = new();

    public ComposeTests(Composed composed)
    {
        (this.composed, secrets) = (composed, composed.File.Secrets);
        var gateway = composed.File.Services.Single(service => service.Name == "gateway");
        published = [.. gateway.Ports.Select(port => composed.UrlOf(gateway.Name, port.Split(':')[^1]))];
        client = new Client(published[1], Key);
    }

    private string Key => secrets["WAVEPLAN_API_KEYS"].Split(':')[^1];

    [Fact]
    public async Task Every_solver_and_a_live_connection_work_through_the_gateway_and_show_in_the_metrics()
    {
        var instance = await client.StoreAsync(Detour());
        foreach (var job in await Task.WhenAll(SolverDirectory.All.Select(solver => client.RunAsync(JobFor(instance, solver)))))
        {
            AssertSolved(job);
            Assert.Equal(job.Solvers[0], job.Plan.Solver);
        }

        await Client.CallAsync(
            options => client.Domains.CreateDomainAsync(new() { Domain = new() { Id = "live", InstanceId = instance } }, options));
        var connection = await Client.CallAsync(options => client.Connections.CreateConnectionAsync(
            new() { Domain = "live", Connection = new() { Id = "c", Source = "A", Target = "C" } }, options));

        Assert.Empty(connection.Working.Links.Intersect(connection.Backup.Links));
        await AssertMetricsAsync("jobs", "waveplan_queue_wait_seconds_bucket", "waveplan_solve_time_seconds_bucket", "waveplan_gap_bucket");
        await AssertMetricsAsync("rwa-dynamic", "waveplan_decisions_total", "outcome=\"granted\"", "waveplan_decision_time_seconds_bucket");
    }

    [Fact]
    public async Task One_trace_runs_from_the_gateway_through_the_broker_to_the_solver()
    {
        var trace = ActivityTraceId.CreateRandom().ToHexString();
        var job = Job(await client.StoreAsync(Detour()), "map", "fastsurv", seconds: 60);
        using var request = new HttpRequestMessage(HttpMethod.Post, $"{published[0]}/v1/jobs")
        {
            Headers = { { "traceparent", $"00-{trace}-00f067aa0ba902b7-01" }, { "Authorization", $"Bearer {Key}" } },
            Content = new StringContent(JsonFormatter.Default.Format(job), null, "application/json"),
        };

        Assert.Equal(HttpStatusCode.OK, (await http.SendAsync(request, Token)).StatusCode);

        string[] expected = ["Gateway POST /v1/jobs", "Jobs dispatch", "Jobs waveplan-fastsurv send", "FastSurv solve"];
        var heard = Client.UntilAsync(() => Task.FromResult(!expected.Except(SpansOf(trace)).Any()));
        Assert.True(await Record.ExceptionAsync(() => heard) is null, string.Join('\n', SpansOf(trace)));
    }

    [Fact]
    public async Task Only_the_gateway_is_published_and_the_monitor_port_serves_no_API()
    {
        Assert.Equal(["gateway"], composed.File.All.Where(entry => entry.Value["ports"] is not null).Select(entry => entry.Key));
        Assert.Equal(HttpStatusCode.Unauthorized, (await GetAsync($"{published[0]}/v1/jobs", "a-wrong-key")).StatusCode);
        Assert.Equal(HttpStatusCode.Unauthorized, (await GetAsync(composed.UrlOf("jobs", "9090/metrics"), Key)).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await GetAsync(composed.UrlOf("gateway", "9090/v1/jobs"), Key)).StatusCode);
    }

    [Fact]
    public async Task Logs_are_JSON_and_hold_no_secret()
    {
        await client.RunAsync(Job(await client.StoreAsync(Detour()), "assign", "first-fit", seconds: 60));

        var lines = composed.Processes.Values.SelectMany(process => process.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries))
            .ToList();

        Assert.All(lines.Where(line => !line.StartsWith("Listening on", StringComparison.Ordinal)),
            line => Assert.NotNull(JsonNode.Parse(line)["LogLevel"]));
        Assert.All(
            secrets.Values.Concat([Key, ":guest@", ":for-tests@"]), secret => Assert.DoesNotContain(lines, line => line.Contains(secret)));
    }

    public void Dispose()
    {
        client.Dispose();
        http.Dispose();
    }

    private static Job JobFor(string instance, HostedSolver solver)
    {
        var job = Job(instance, solver.Task, solver.Name, seconds: 60);
        job.Task.Assign?.Goal = solver.Name == "bco" ? Goal.MostLightpaths : Goal.FewestWavelengths;
        job.Parameters.Add(solver.Name == "aco" ? new() { ["iterations"] = "20" } : new Dictionary<string, string>());
        return job;
    }

    /// <summary>The values of one length-delimited field of a protobuf message.</summary>
    private static IEnumerable<ByteString> Field(ByteString message, int number)
    {
        using var input = message.CreateCodedInput();
        for (var tag = input.ReadTag(); tag != 0; tag = input.ReadTag())
        {
            if (WireFormat.GetTagFieldNumber(tag) == number)
            {
                yield return input.ReadBytes();
            }
            else
            {
                input.SkipLastField();
            }
        }
    }

    /// <summary>Each span of a trace as its service and its name. The numbers are those of OTLP's trace.proto.</summary>
    private IEnumerable<string> SpansOf(string trace) =>
        from export in composed.Exports
        from resource in Field(export, 1)
        let name = Field(Field(resource, 1).Single(), 1).Single(attribute => Field(attribute, 1).Single().ToStringUtf8() == "service.name")
        let service = Field(Field(name, 2).Single(), 1).Single().ToStringUtf8().Replace("Waveplan.", "")
        from span in Field(resource, 2).SelectMany(scope => Field(scope, 2))
        where Convert.ToHexStringLower(Field(span, 1).Single().ToByteArray()) == trace
        select $"{service} {Field(span, 5).Single().ToStringUtf8()}";

    private async Task<HttpResponseMessage> GetAsync(string url, string key)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, url) { Headers = { Authorization = new("Bearer", key) } };
        return await http.SendAsync(request, Token);
    }

    private async Task AssertMetricsAsync(string service, params string[] words)
    {
        var response = await GetAsync(composed.UrlOf(service, "9090/metrics"), secrets["WAVEPLAN_METRICS_KEY"]);
        var text = await response.Content.ReadAsStringAsync(Token);
        Assert.All(words, word => Assert.Contains(word, text));
    }
}
