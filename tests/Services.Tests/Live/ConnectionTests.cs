using Google.Rpc;
using Grpc.Core;
using static Waveplan.Services.Tests.Samples;
using static Waveplan.Services.Tests.TestDomain;

namespace Waveplan.Services.Tests;

public sealed class ConnectionTests(Server server)
{
    private const string Triangle = "A-B B-C A-C";

    private Client Client => server.Served.Client;

    [Fact]
    public async Task The_fixed_routes_set_up_read_and_release_a_connection()
    {
        var instance = await Client.StoreAsync(Sketch.Of(Triangle, wavelengths: 1));
        Assert.Equal(200, (await server.RestAsync("POST /v1/domains", $"{{'id': 'fixed', 'instanceId': '{instance}'}}")).Status);

        var (status, created) = await server.RestAsync("POST /v1/domains/fixed/connections", "{'id': 'c', 'source': 'A', 'target': 'B'}");
        var (blocked, why) = await server.RestAsync("POST /v1/domains/fixed/connections", "{'source': 'A', 'target': 'B'}");

        Assert.Equal(
            (200, 191.35, 2), (status, (double)created["working"]["frequenciesThz"][0], created["backup"]["links"].AsArray().Count));
        Assert.Equal((400, "REASON_NO_SPECTRUM"), (blocked, (string)why["details"][0]["reason"]));
        Assert.Equal($"{created}", $"{(await server.RestAsync("GET /v1/domains/fixed/connections/c")).Json}");
        Assert.Equal(200, (await server.RestAsync("DELETE /v1/domains/fixed/connections/c")).Status);
        Assert.Equal(404, (await server.RestAsync("GET /v1/domains/fixed/connections/c")).Status);
    }

    [Fact]
    public async Task A_repeat_returns_the_live_connection_and_a_blocked_request_is_forgotten()
    {
        var domain = await CreateAsync(Client, Sketch.Of(Triangle, wavelengths: 1));
        var first = await domain.SetUp(Ask("A-B", "c"));

        Assert.Equal(first, await domain.SetUp(Ask("A-B", "c", Scheme.Shared)));
        await AssertRefusedAsync(StatusCode.AlreadyExists, "id", domain.SetUp(Ask("A-C", "c")));
        await AssertRefusedAsync(StatusCode.AlreadyExists, "id", domain.SetUp(Ask("A-B", "c", Scheme.None)));
        Assert.Equal("REASON_NO_SPECTRUM", await ReasonAsync(domain.SetUp(Ask("A-B", "d"))));
        await domain.Release("c");
        Assert.Equal("C", (await domain.SetUp(Ask("A-C", "d"))).Target);
        Assert.Equal(3, (await domain.Get()).Sequence);
    }

    [Fact]
    public async Task A_full_link_and_a_lone_node_give_different_reasons()
    {
        var instance = Sketch.Of("A-B", wavelengths: 1);
        instance.Network.Nodes.Add(new Node { Id = "C" });
        var domain = await CreateAsync(Client, instance, Scheme.None);
        await domain.SetUp(Ask("A-B"));

        Assert.Equal("REASON_NO_SPECTRUM", await ReasonAsync(domain.SetUp(Ask("A-B"))));
        Assert.Equal("REASON_NO_ROUTE", await ReasonAsync(domain.SetUp(Ask("A-C"))));
        Assert.Equal("REASON_NO_DISJOINT_ROUTE", await ReasonAsync(domain.SetUp(Ask("A-B", scheme: Scheme.Shared))));
    }

    [Fact]
    public async Task A_dry_run_and_a_request_avoid_a_node_alike_and_the_dry_run_reserves_nothing()
    {
        var domain = await CreateAsync(Client, Sketch.Of("A-B:1 B-C:1 A-D:2 D-C:2", wavelengths: 1), Scheme.None);
        var request = new Connection { Source = "A", Target = "C", AvoidNodes = { "B" } };

        var tried = await domain.DryRun(request);

        Assert.Equal(["A", "D", "C"], tried.Working.Nodes);
        Assert.All((await domain.Channels()).Links, link => Assert.Equal(1, link.Free));
        Assert.Equal(0, (await domain.Get()).Sequence);
        Assert.Equal(tried.Working, (await domain.SetUp(request)).Working);
    }

    [Fact]
    public async Task A_cut_node_blocks_a_request_only_where_nodes_may_fail()
    {
        var instance = Sketch.Of("S-M S-A A-M M-T M-B B-T");
        var guarded = await CreateAsync(Client, new Domain { Instance = instance, NodeFailures = true });

        Assert.NotNull((await (await CreateAsync(Client, instance)).SetUp(Ask("S-T"))).Backup);
        Assert.Contains(
            "M", (await Assert.ThrowsAsync<RpcException>(async () => await guarded.SetUp(Ask("S-T")))).Status.Detail.Split(':')[1]);
    }

    [Theory]
    [InlineData(64)]
    [InlineData(65)]
    [InlineData(128)]
    public async Task The_top_wavelength_is_usable_and_pages_list_each_connection_once(int wavelengths)
    {
        var domain = await CreateAsync(Client, Sketch.Of("A-B", wavelengths: wavelengths), Scheme.None);

        var answers = await domain.BatchAsync(
            Enumerable.Range(0, wavelengths + 1).Select(_ => new ProvisionRequest { SetUp = Ask("A-B") }));

        Assert.Equal(Reason.NoSpectrum, answers[^1].Blocked.Reason);
        Assert.Equal(
            Enumerable.Range(1, wavelengths), (await domain.ListAsync(pageSize: 16)).Select(one => one.Working.Wavelengths[0]).Order());
    }

    [Fact]
    public async Task Channel_use_counts_reserved_wavelengths_and_both_fibres_of_a_one_way_link()
    {
        var instance = Sketch.Of("A-B A-B", wavelengths: 3);
        instance.OneWay = true;
        instance.Network.Links.ToList().ForEach(link => link.Reserved.Add([1, 2]));
        var domain = await CreateAsync(Client, instance, Scheme.Dedicated);
        var there = await domain.SetUp(Ask("B-A"));

        var used = (await domain.Channels()).Links.Single(link => link.Link == there.Working.Links[0]);

        Assert.Equal((6, 4, 1, 0, 1), (used.Total, used.Reserved, used.Working, used.Backup, used.Free));
        Assert.Equal([3], used.Fibres.Single(fibre => fibre.Source == "B").WorkingWavelengths);
        Assert.Equal(1, (await domain.Channels()).Links.Sum(link => link.Backup));
    }

    [Theory]
    [InlineData("{'source': 'A', 'target': 'X'}", "connection.target")]
    [InlineData("{'source': 'A', 'target': 'B', 'avoidLinks': ['nothing']}", "connection.avoidLinks[0]")]
    [InlineData("{'source': 'A', 'target': 'B', 'id': 'a/b'}", "id")]
    [InlineData("{'source': 'A', 'target': 'B', 'working': {}}", "working")]
    [InlineData("{'source': 'A', 'target': 'B', 'scheme': 9}", "scheme")]
    public async Task A_bad_request_names_its_field(string json, string field)
    {
        var domain = await CreateAsync(Client, Sketch.Of(Triangle));
        var request = Connection.Parser.ParseJson(json.Replace('\'', '"'));

        await AssertRefusedAsync(StatusCode.InvalidArgument, field, domain.SetUp(request));
        await AssertRefusedAsync(StatusCode.InvalidArgument, field, domain.DryRun(request));
    }

    [Fact]
    public async Task A_stream_answers_in_order_and_outlives_refusals()
    {
        var domain = await CreateAsync(Client, Sketch.Of(Triangle, wavelengths: 1));
        ProvisionRequest[] requests =
        [
            new() { Domain = domain.Id, SetUp = Ask("A-B", "a") }, new() { SetUp = Ask("A-B", "b") }, new() { Release = "b" }, new(),
            new() { SetUp = Ask("A-X") }, new() { Domain = "other", Release = "a" }, new() { Release = "a" },
            new() { SetUp = Ask("A-B", "b") },
        ];
        using var stream = Client.Connections.Provision(cancellationToken: Token);
        foreach (var request in requests)
        {
            await stream.RequestStream.WriteAsync(request, Token);
        }

        await stream.RequestStream.CompleteAsync();

        Assert.Equal(
            ["Connection", "Blocked", "NotFound", "InvalidArgument", "InvalidArgument", "InvalidArgument", "Released", "Connection"],
            await stream.ResponseStream.ReadAllAsync(Token)
                .Select(answer => answer.Error is { } error ? $"{(Code)error.Code}" : $"{answer.OutcomeCase}").ToListAsync(Token));
    }

    [Fact]
    public void The_example_controller_runs()
    {
        var here = new DirectoryInfo(AppContext.BaseDirectory);
        var program = Folders.Example(Path.Combine("controller", "bin", here.Parent.Name, here.Name, "Waveplan.Examples.Controller"));

        var outcome = Shell.Run(program, server.Served.GrpcUrl, Folders.Example("nsfnet.json"));

        Assert.True(outcome.Status == 0, outcome.Errors);
        Assert.Contains("c13: Seattle - ", outcome.Output);
        Assert.Contains("Switched", outcome.Output);
    }

    private static async Task<string> ReasonAsync(AsyncUnaryCall<Connection> call) =>
        (await Assert.ThrowsAsync<RpcException>(async () => await call)).GetRpcStatus().GetDetail<ErrorInfo>().Reason;
}
