using Google.Protobuf;
using Grpc.Core;
using Microsoft.Extensions.DependencyInjection;
using Waveplan.Cli;
using Waveplan.Hosting;
using static Waveplan.Services.Tests.Samples;

namespace Waveplan.Services.Tests;

/// <summary>Hosts on loopback with no credentials, and with tight limits.</summary>
public sealed class Limited : IAsyncLifetime
{
    internal Hosted Hosted { get; private set; }

    public async ValueTask InitializeAsync() => Hosted = await Hosted.StartAsync(
        new HostSettings { MaxRequestMb = 1, MaxQueuedJobs = 3, MaxTimeLimitSeconds = 600, MaxParameters = "ants=20, k=4" });

    public ValueTask DisposeAsync() => Hosted.DisposeAsync();
}

public sealed class LimitTests(Limited limited) : IClassFixture<Limited>, IDisposable
{
    private readonly Hosted hosted = limited.Hosted;
    private readonly Client client = new(limited.Hosted.GrpcUrl);

    [Theory]
    [InlineData(200)]
    [InlineData(200, "Origin: http://OWN", "Sec-Fetch-Site: same-origin")]
    [InlineData(200, "Host: localhost:1", "Origin: http://localhost:1")]
    [InlineData(200, "Host: [::1]:1")]
    [InlineData(200, "Sec-Fetch-Site: cross-site", "Sec-Fetch-Mode: navigate")]
    [InlineData(403, "Origin: http://page.example")]
    [InlineData(403, "Origin: http://127.0.0.1:1")]
    [InlineData(403, "Origin: null")]
    [InlineData(403, "Host: page.example")]
    [InlineData(403, "Host: localhost.page.example", "Origin: http://localhost.page.example")]
    [InlineData(403, "Sec-Fetch-Site: cross-site", "Sec-Fetch-Mode: no-cors")]
    public async Task A_foreign_page_cannot_drive_the_API(int status, params string[] headers)
    {
        var own = headers.Select(header => header.Replace("OWN", new Uri(hosted.Url).Authority));

        Assert.Equal(status, (await hosted.SendAsync("GET /v1/instances", null, [.. own])).Status);
    }

    [Fact]
    public async Task A_request_that_is_too_large_is_refused_in_every_protocol()
    {
        var instance = new Instance(Detour()) { Name = new string('x', (1 << 20) + 1) };
        using var web = ServerConnection.Open(new RemoteServer(new Uri(hosted.Url), null));

        foreach (var header in (string[])["Expect: 100-continue", "Transfer-Encoding: chunked"])
        {
            var reply = await hosted.SendAsync("POST /v1/instances", JsonFormatter.Default.Format(instance), header);
            Assert.Equal(413, reply.Status);
            Assert.Contains("up to 1 MB", reply.Text);
        }

        // A refusal that races with the upload gets through most of the time, so once would show little.
        foreach (var instances in Enumerable.Repeat(new[] { client.Instances, new(web) }, 20).SelectMany(both => both))
        {
            await AssertRefusedAsync(
                StatusCode.ResourceExhausted, "", instances.CreateInstanceAsync(new() { Instance = instance }, cancellationToken: Token));
        }
    }

    [Theory]
    [InlineData(601, "ants", "20", "timeLimit")]
    [InlineData(600, "ants", "21", "parameters.ants")]
    [InlineData(600, "aco.ants", " +21", "parameters.aco.ants")]
    public async Task A_job_past_a_limit_is_refused(int seconds, string parameter, string value, string field)
    {
        var job = new Job(Job(await client.StoreAsync(Detour()), "map", "aco", seconds)) { Parameters = { [parameter] = value } };

        await AssertRefusedAsync(
            StatusCode.InvalidArgument, field, client.Jobs.CreateJobAsync(new() { Job = job }, cancellationToken: Token));
    }

    [Fact]
    public Task A_domain_past_a_cap_is_refused() =>
        AssertRefusedAsync(StatusCode.InvalidArgument, "parameters.k", client.Domains.CreateDomainAsync(
        new() { Domain = new() { Instance = Detour(), Parameters = { ["k"] = "5" } } }, cancellationToken: Token));

    [Fact]
    public async Task A_full_queue_refuses_new_jobs_until_one_ends()
    {
        var job = Job(await client.StoreAsync(Detour()), "map", "aco", seconds: 600);
        var tries = Enumerable.Range(0, 8).Select(_ => client.SubmitAsync(job)).ToList();
        await ((Task)Task.WhenAll(tries))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        var taken = await Task.WhenAll(tries.Where(attempt => attempt.IsCompletedSuccessfully));

        Assert.Equal(3, taken.Length);
        await AssertRefusedAsync(
            StatusCode.ResourceExhausted, "", client.Jobs.CreateJobAsync(new() { Job = job }, cancellationToken: Token));
        Assert.Equal(taken[0], (await client.Jobs.CreateJobAsync(new() { Job = new(job) { Id = taken[0] } }, cancellationToken: Token)).Id);

        await Task.WhenAll(taken.Select(client.CancelAsync));
        await Task.WhenAll(taken.Select(client.EndOfAsync));
        AssertSolved(await client.RunAsync(Job(job.InstanceId, "assign", "first-fit", seconds: 60)));
    }

    [Fact]
    public async Task One_caller_at_its_rate_holds_up_neither_others_nor_the_probes()
    {
        await using var strict = await Hosted.StartAsync(new HostSettings
        {
            ApiKeys = $"a:read:{Guarded.KeyOf("a")},b:read:{Guarded.KeyOf("b")}",
            ServiceKey = Guarded.KeyOf("service"),
            MaxRequestsPerSecond = 1,
        });
        Reply refused = null;

        await Client.UntilAsync(async () => (refused = await AskAsync("a")).Status == 429);

        Assert.Equal(TimeSpan.FromSeconds(1), refused.Headers.RetryAfter.Delta);
        Assert.Equal((200, 200), ((await AskAsync("b")).Status, (await strict.SendAsync("GET /livez")).Status));
        await Client.UntilAsync(async () => (await AskAsync("a")).Status == 200);

        Task<Reply> AskAsync(string owner) => strict.SendAsync("GET /v1/jobs", null, $"Authorization: Bearer {Guarded.KeyOf(owner)}");
    }

    [Fact]
    public async Task A_job_expires_with_its_plans_only_after_its_end()
    {
        await using var forgetful = await Hosted.StartAsync(new HostSettings { KeepJobsDays = 1e-6 });
        using var own = new Client(forgetful.GrpcUrl);
        var running = await own.SubmitLongAsync(seconds: 600);
        var quick = await own.SubmitAsync(Job(await own.StoreAsync(Detour()), "assign", "first-fit", seconds: 60));

        await Client.UntilAsync(async () => (await forgetful.SendAsync($"GET /v1/jobs/{quick}")).Status == 404);
        await own.UnderWayAsync(running);
        await forgetful.SendAsync($"POST /v1/jobs/{running}:cancel");

        var store = forgetful.Services.Services.GetRequiredService<IStore>();
        foreach (var collection in (string[])["jobs", "job-instances", "job-plans"])
        {
            await Client.UntilAsync(async () => await store.ListAsync(collection, "", 1, null, Token) is []);
        }
    }

    public void Dispose() => client.Dispose();
}
