using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Waveplan.Formats;
using Waveplan.Hosting;
using static Waveplan.Services.Tests.Samples;
using static Waveplan.Services.Tests.TestDomain;

namespace Waveplan.Services.Tests;

public sealed class TapiTests(Server server)
{
    private const string Context = "/restconf/data/tapi-common:context";
    private const string Connectivity = $"{Context}/tapi-connectivity:connectivity-context";
    private const string Uuid = "11111111-2222-4333-8444-555555555555";
    private const string Square = "A-B:1 B-C:1 A-D:2 D-C:2";

    [Fact]
    public async Task The_bodies_of_real_controllers_create_connections_and_the_context_is_valid()
    {
        var domain = await CreateAsync(server.Served.Client, Nsfnet(8));
        foreach (var name in (string[])["onos", "protected", "teraflow"])
        {
            var body = await File.ReadAllTextAsync(Folders.Reference($"tapi/post-{name}.json"), Token);
            Assert.Equal((201, ""),
                await server.TextAsync($"POST /domains/{domain.Id}{Connectivity}/", body, "application/yang-data+json"));
        }

        var connections = await domain.ListAsync();
        Assert.Equal([Scheme.Shared, Scheme.Dedicated, Scheme.Shared], connections.Select(connection => connection.Scheme));
        var before = await server.TextAsync($"GET /domains/{domain.Id}{Context}");
        await domain.Fail(new Failure { Link = connections[0].Working.Links[0] });
        AssertValid(before.Text, (await server.TextAsync($"GET /domains/{domain.Id}{Context}")).Text);
    }

    [Fact]
    public async Task A_service_is_created_read_and_deleted()
    {
        var domain = await CreateAsync(server.Served.Client, Sketch.Of(Square, wavelengths: 3), Scheme.None);
        var at = $"/domains/{domain.Id}{Connectivity}";
        Assert.Empty(
            (await server.RestAsync($"GET {at}/")).Json["tapi-connectivity:connectivity-context"]["connectivity-service"].AsArray());
        var body = Body(
            $"'connectivity-direction': 'UNIDIRECTIONAL', 'exclude-node': ['{Id(3, 2)}'], 'name': [{{'value-name': 'n', 'value': '<b>'}}]");

        Assert.Equal(201, (await server.TextAsync($"POST {at}", body)).Status);
        Assert.Equal(201, (await server.TextAsync($"POST {at}", body)).Status);
        Assert.Equal((409, "data-exists"), Error(await server.RestAsync($"POST {at}", Body())));

        var service = (await server.RestAsync($"GET {at}/connectivity-service={Uuid}")).Json["tapi-connectivity:connectivity-service"][0];
        var connection = (await server.RestAsync(
            $"GET {at}/connection={service["connection"][0]["connection-uuid"]}")).Json["tapi-connectivity:connection"][0];
        Assert.Equal(["A", "D", "C"], (await domain.Find(Uuid)).Working.Nodes);
        Assert.Equal(("BIDIRECTIONAL", "<b>"), ((string)service["connectivity-direction"], (string)service["name"][0]["value"]));
        Assert.Contains("\"lower-frequency\":\"191325000\",\"upper-frequency\":\"191375000\"", service["end-point"][0].ToJsonString());
        Assert.Equal(6, connection["route"][0]["connection-end-point"].AsArray().Count);
        Assert.Equal((204, ""), await server.TextAsync($"DELETE {at}/connectivity-service={Uuid}"));
        Assert.Equal((404, "invalid-value"), Error(await server.RestAsync($"GET {at}/connectivity-service={Uuid}")));
    }

    [Fact]
    public async Task The_context_shows_free_spectrum_and_reads_back_as_the_network()
    {
        var instance = Sketch.Of("A-B:80", wavelengths: 4);
        instance.Network.Links[0].Reserved.Add(3);
        var domain = await CreateAsync(server.Served.Client, instance, Scheme.None);
        await domain.SetUp(Ask("A-B"));

        var (_, text) = await server.TextAsync($"GET /domains/{domain.Id}{Context}");

        var pool = JsonNode.Parse(text)["tapi-common:context"]["service-interface-point"][1]
            ["tapi-photonic-media:media-channel-service-interface-point-spec"]["mc-pool"];
        Assert.Equal(["191375000", "191475000"], pool["available-spectrum"].AsArray().Select(band => (string)band["lower-frequency"]));
        var link = Assert.Single(
            InstanceReader.Read(new InputFile("context.json", Encoding.UTF8.GetBytes(text)), new()).Instance.Network.Links);
        Assert.Equal(("A", "B", 80), (link.Source, link.Target, link.LengthKm));
        AssertValid(text);
    }

    [Theory]
    [InlineData("'resilience-type': {'protection-type': 'NO_PROTECTON'}", Scheme.None)]
    [InlineData("'resilience-type': {'protection-type': 'NO_PROTECTION'}", Scheme.None)]
    [InlineData("'resilience-type': {'protection-type': 'ONE_FOR_ONE_PROTECTION'}, 'diversity-policy': 'LINK'", Scheme.Dedicated)]
    [InlineData("'connectivity-constraint': {'requested-capacity': {'total-size': {'value': 37.5, 'unit': 'GHz'}}}, 'include-link': []",
        Scheme.Shared)]
    public async Task The_resilience_type_chooses_the_scheme(string members, Scheme scheme)
    {
        var domain = await CreateAsync(server.Served.Client, Sketch.Of(Square));

        await server.TextAsync(
            $"POST /domains/{domain.Id}{Connectivity}", Body($"{members}, 'include-node': ['{Id(3, 1)}', '{Id(3, 4)}']"));

        var connection = await domain.Find(Uuid);
        Assert.Equal((scheme, "D"), (connection.Scheme, connection.Working.Nodes[1]));
    }

    [Theory]
    [InlineData("'diversity-policy': 'NODE'", "diversity-policy")]
    [InlineData("'diversity-policy': 'LINK', 'resilience-type': {'protection-type': 'NO_PROTECTON'}", "diversity-policy")]
    [InlineData("'resilience-type': {'protection-type': 'DYNAMIC_RESTORATION'}", "protection-type")]
    [InlineData("'requested-capacity': {'total-size': {'value': '75', 'unit': 'GHz'}}", "total-size/value")]
    [InlineData("'requested-capacity': {'bandwidth-profile': {'color-aware': true}}", "bandwidth-profile")]
    [InlineData("'connectivity-constraint': {'max-allowed-hops': {'value': '1'}}", "max-allowed-hops")]
    [InlineData("'exclude-link': ['nothing']", "exclude-link")]
    [InlineData("'service-layer': 'ODU'", "service-layer")]
    [InlineData("'service-layer': {}", "service-layer")]
    [InlineData("'uuid': 'again'", "twice")]
    [InlineData("'name': 7", "name")]
    [InlineData("'service-layer': '\\ud800'", "not valid JSON")]
    [InlineData("]", "not valid JSON")]
    public async Task What_cannot_be_honoured_is_refused_by_name(string members, string named)
    {
        var domain = await CreateAsync(server.Served.Client, Sketch.Of(Square));

        var (status, text) = await server.TextAsync($"POST /domains/{domain.Id}{Connectivity}", Body(members));

        Assert.Equal((400, 0), (status, (await domain.Get()).ConnectionCount));
        Assert.Contains(named, (string)JsonNode.Parse(text)["ietf-restconf:errors"]["error"][0]["error-message"]);
    }

    [Fact]
    public async Task Errors_follow_RFC_8040()
    {
        var at = $"/domains/{(await CreateAsync(server.Served.Client, Sketch.Of("A-B B-C"))).Id}{Connectivity}";

        var blocked = await server.RestAsync($"POST {at}", Body());

        Assert.Equal((409, "resource-denied"), Error(blocked));
        Assert.Contains("REASON_NO_DISJOINT_ROUTE", blocked.Json.ToJsonString());
        Assert.Equal((405, "operation-not-supported"), Error(await server.RestAsync($"DELETE {at}")));
        Assert.Equal((400, "invalid-value"), Error(await server.RestAsync($"GET {at}?depth=1")));
        Assert.Equal((404, "invalid-value"), Error(await server.RestAsync($"GET /domains/missing{Context}")));
        Assert.Equal((413, "too-big"), Error(await server.RestAsync($"POST {at}", new string(' ', (1 << 20) + 1))));
        Assert.Equal(415, (await server.TextAsync($"POST {at}", Body(), "text/plain")).Status);
        Assert.Contains("/restconf", (await server.TextAsync("GET /.well-known/host-meta")).Text);
    }

    [Fact]
    public async Task Clients_see_only_their_own_and_settings_choose_the_domain_and_the_wrapper()
    {
        using var scratch = new Scratch();
        using var store = new SqliteStore(scratch.PathOf("tapi.db"));
        await using var plain = await Replica.StartAsync(store);
        var domain = await CreateAsync(plain.Client, Sketch.Of(Square));
        await domain.SetUp(Ask("A-C", "native"));
        Assert.Equal(201, (await SendAsync(plain, "ann", $"POST {Connectivity}", Body())).Status);

        foreach (var stranger in (string[])["bob", null])
        {
            var seen = (await SendAsync(plain, stranger, $"GET {Context}")).Text;
            Assert.False(seen.Contains(Uuid, StringComparison.Ordinal) || seen.Contains("native", StringComparison.Ordinal));
            Assert.Equal(404, (await SendAsync(plain, stranger, $"DELETE {Connectivity}/connectivity-service={Uuid}")).Status);
            Assert.Equal(404, (await SendAsync(plain, stranger, $"DELETE {Connectivity}/connectivity-service=native")).Status);
            Assert.Equal(409, (await SendAsync(plain, stranger, $"POST {Connectivity}", Body())).Status);
        }

        var sip = $"GET {Context}/service-interface-point={Id(2, 1)}";
        Assert.StartsWith("{\"tapi-common:service-interface-point\":[{\"uuid\"", (await SendAsync(plain, null, sip)).Text);
        await CreateAsync(plain.Client, Sketch.Of("X-Y"));
        Assert.Contains("several domains", (await SendAsync(plain, null, sip)).Text);
        await using var onos = await Replica.StartAsync(store, new HostSettings { TapiDomain = domain.Id, TapiBareSips = true });
        Assert.StartsWith("{\"uuid\"", (await SendAsync(onos, null, sip)).Text);
        Assert.Equal(204, (await SendAsync(onos, "ann", $"DELETE {Connectivity}/connectivity-service={Uuid}")).Status);
    }

    private static string Id(int kind, int number) => $"00000000-0000-4000-800{kind}-10000000000{number}";

    /// <summary>A service between the first and the third node.</summary>
    private static string Body(string members = "'service-layer': 'PHOTONIC_MEDIA'") => $$"""
        {'tapi-connectivity:connectivity-service': [{'uuid': '{{Uuid}}', {{members}}, 'end-point': [
            {'local-id': 'a', 'service-interface-point': {'service-interface-point-uuid': '{{Id(2, 1)}}'} },
            {'local-id': 'z', 'service-interface-point': {'service-interface-point-uuid': '{{Id(2, 3)}}'} }]}]}
        """;

    private static (int, string) Error((int Status, JsonNode Json) reply) =>
        (reply.Status, (string)reply.Json["ietf-restconf:errors"]["error"][0]["error-tag"]);

    private static async Task<(int Status, string Text)> SendAsync(Replica replica, string user, string request, string body = "")
    {
        using var http = new HttpClient();
        using var message = new HttpRequestMessage(new HttpMethod(request.Split(' ')[0]), replica.Url + request.Split(' ')[1])
        {
            Version = HttpVersion.Version20,
            VersionPolicy = HttpVersionPolicy.RequestVersionExact,
            Content = body.Length == 0 ? null : new StringContent(body.Replace('\'', '"'), Encoding.UTF8, "application/json"),
        };
        if (user is not null)
        {
            message.Headers.Add(Caller.Header, (Caller.Anyone with { Name = user }).ToHeader());
        }

        using var response = await http.SendAsync(message, Token);
        return ((int)response.StatusCode, await response.Content.ReadAsStringAsync(Token));
    }

    private static void AssertValid(params string[] contexts)
    {
        var modules = Environment.GetEnvironmentVariable("WAVEPLAN_TAPI_YANG");
        Assert.SkipWhen(string.IsNullOrEmpty(modules), "To run yanglint too, set WAVEPLAN_TAPI_YANG to the TAPI 2.1.3 modules.");
        string[] needed = ["common", "topology", "connectivity", "path-computation", "photonic-media"];
        using var scratch = new Scratch();
        Assert.All(contexts, context =>
        {
            var files = needed.SelectMany(module => Directory.GetFiles(modules, $"tapi-{module}*.yang"));
            var outcome = Shell.Run("yanglint", ["-p", modules, "-t", "data", .. files, scratch.Write("context.json", context)]);
            Assert.True(outcome.Status == 0, outcome.Errors);
        });
    }
}
