using Grpc.Core;
using Waveplan.Cli;
using Waveplan.Core;
using Waveplan.Exact;
using static Waveplan.Services.Tests.Samples;
using static Waveplan.Services.Tests.TestDomain;

namespace Waveplan.Services.Tests;

public sealed class DomainTests(Server server)
{
    private Client Client => server.Served.Client;

    [Fact]
    public async Task A_domain_is_created_once_outlives_its_instance_and_frees_its_id()
    {
        var settings = new Domain { Id = "once", InstanceId = await Client.StoreAsync(Sketch.Of("A-B A-B")) };
        var domain = await CreateAsync(Client, settings);
        await Client.Instances.DeleteInstanceAsync(new() { Id = settings.InstanceId }, cancellationToken: Token);
        await domain.SetUp(Ask("A-B"));

        Assert.Equal(1, (await Create(settings)).ConnectionCount);
        Assert.Contains(
            await domain.Get(), (await Client.Domains.ListDomainsAsync(new() { PageSize = 1_000 }, cancellationToken: Token)).Domains);
        await AssertRefusedAsync(StatusCode.AlreadyExists, "id", Create(new Domain(settings) { Policy = "ksp-ff" }));
        await domain.Delete();
        await AssertRefusedAsync(StatusCode.NotFound, "domain", domain.SetUp(Ask("A-B")));
        Assert.Equal(0, (await Create(new Domain { Id = "once", Instance = Sketch.Of("X-Y") })).Sequence);
    }

    [Theory]
    [InlineData("{'policy': 'best'}", "policy")]
    [InlineData("{'policy': 'pibwa', 'scheme': 'SCHEME_NONE'}", "scheme")]
    [InlineData("{'instanceId': 'too'}", "instance")]
    [InlineData("{'connectionCount': 3}", "connectionCount")]
    [InlineData("{'noBackupCount': 3}", "noBackupCount")]
    [InlineData("{'failures': [{'link': 'L1'}]}", "failures")]
    [InlineData("{'plan': {'lightpaths': [{'demand': 'unknown'}]}}", "plan.lightpaths")]
    public async Task Bad_settings_name_their_field(string json, string field)
    {
        var settings = Domain.Parser.ParseJson(json.Replace('\'', '"'));
        settings.Instance = Sketch.Of("A-B");

        await AssertRefusedAsync(StatusCode.InvalidArgument, field, Create(settings));
    }

    [Theory]
    [InlineData("{'protect': {}}", "greedy")]
    [InlineData("{'protect': {'scheme': 'SCHEME_DEDICATED', 'nodeFailures': true}}", "greedy")]
    [InlineData("{'assign': {'goal': 'GOAL_MOST_LIGHTPATHS', 'converters': ['N1', 'N2']}}", "first-fit")]
    public async Task A_domain_starts_lit_with_a_plan(string task, string solver)
    {
        var instance = Sketch.Random(3, nodes: 8, chords: 6, demands: 12, wavelengths: 6);
        var plan = Planner.Solve(instance, PlanningTask.Parser.ParseJson(task.Replace('\'', '"')), new() { Solver = solver }, Token);

        var domain = await CreateAsync(Client, new Domain { Plan = plan });

        Assert.NotEmpty(plan.Lightpaths);
        Assert.Equal(Routes(plan), Routes(await domain.VerifiedAsync()));
        Assert.Equal(plan.Task.HasNodeFailures(), (await domain.Get()).NodeFailures);

        static IEnumerable<string> Routes(Plan of) => of.Lightpaths.Select(lightpath => $"{lightpath.Working} {lightpath.Backup}").Order();
    }

    [Fact]
    public async Task A_planned_connection_is_reached_by_its_id_whatever_that_holds()
    {
        var instance = Sketch.Of("A-B A-B", "A-B");
        instance.Demands[0].Id = "Köln / R&D?";
        var plan = Planner.Solve(instance, new() { Protect = new() }, new() { Solver = "greedy" }, Token);
        var domain = await CreateAsync(Client, new Domain { Plan = plan });

        var (status, _) =
            await server.RestAsync($"DELETE /v1/domains/{domain.Id}/connections/{Uri.EscapeDataString(instance.Demands[0].Id)}");

        Assert.Equal((200, 0), (status, (await domain.Get()).ConnectionCount));
    }

    [Theory]
    [InlineData(Scheme.Shared, false, "protect --scheme shared")]
    [InlineData(Scheme.Shared, true, "protect --scheme shared --one-way")]
    [InlineData(Scheme.Dedicated, false, "protect --scheme dedicated")]
    [InlineData(Scheme.None, false, "assign --goal most-lightpaths")]
    public async Task The_export_of_a_uniform_domain_passes_the_independent_checker(Scheme scheme, bool oneWay, string check)
    {
        var instance = Nsfnet(8);
        instance.OneWay = oneWay;
        var domain = await CreateAsync(Client, instance, scheme);
        await domain.VerifiedAsync();
        await new Controller(domain.Id, instance.Network, 1, mostHeld: 40).RunAsync(Client, 200, window: 8);

        var plan = await domain.VerifiedAsync();

        Assert.True(plan.Lightpaths.Count > 10);
        Shell.AssertCheckerAccepts(plan, check.Split(' ')[0], check.Split(' ')[1..]);
    }

    [Fact]
    public async Task Events_resume_from_any_number_and_end_with_the_domain()
    {
        var domain = await CreateAsync(Client, Sketch.Of("A-B A-B"));
        await domain.SetUp(Ask("A-B", "a"));
        var cut = new Failure { Link = (await domain.SetUp(Ask("A-B", "b"))).Working.Links[0] };
        await domain.Release("a");
        using var watch = domain.Watch(after: 1);
        await watch.ResponseHeadersAsync;
        await domain.Fail(cut);
        await domain.Repair(cut);

        var heard = await watch.ResponseStream.ReadAllAsync(Token).Take(8).ToListAsync(Token);

        Assert.Equal(
            "SetUp Released Failed Switched Unprotected Repaired Reverted", string.Join(' ', heard.Take(7).Select(change => change.Kind)));
        Assert.Equal(Enumerable.Range(2, 8), heard.Select(change => (int)change.Sequence));
        Assert.Equal(heard.Skip(3), (await domain.Events(after: 4)).Events.Take(5));
        await AssertRefusedAsync(StatusCode.OutOfRange, "afterSequence", domain.Events(after: 99));
        await domain.Delete();
        Assert.Equal(EventKind.DomainDeleted, (await watch.ResponseStream.ReadAllAsync(Token).LastAsync(Token)).Kind);
    }

    [Fact]
    public async Task In_every_protocol_a_watch_answers_before_its_first_event_and_over_REST_each_event_is_a_line()
    {
        var domain = await CreateAsync(Client, Sketch.Of("A-B A-B"));
        using var http = new HttpClient();
        using var web = ServerConnection.Open(new RemoteServer(new Uri(server.Served.Url), null));
        using var lines = new StreamReader(await http.GetStreamAsync($"{server.Served.Url}/v1/domains/{domain.Id}/events:watch", Token));
        using var watch = new DomainService.DomainServiceClient(web).WatchEvents(new() { Domain = domain.Id }, cancellationToken: Token);
        await watch.ResponseHeadersAsync.WaitAsync(ServerProcess.Patience, Token);

        var connection = await domain.SetUp(Ask("A-B"));

        Assert.Equal(connection, DomainEvent.Parser.ParseJson(await lines.ReadLineAsync(Token)).Connection);
        Assert.Equal(connection, (await watch.ResponseStream.ReadAllAsync(Token).FirstAsync(Token)).Connection);
        Assert.Equal(404, (await server.RestAsync("GET /v1/domains/none/events:watch")).Status);
    }

    private AsyncUnaryCall<Domain> Create(Domain settings) =>
        Client.Domains.CreateDomainAsync(new() { Domain = settings }, cancellationToken: Token);
}
