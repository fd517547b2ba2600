using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.Tokens;
using Waveplan.Gateway;
using Waveplan.Hosting;
using static Waveplan.Services.Tests.Guarded;

namespace Waveplan.Services.Tests;

public sealed class CredentialTests(Guarded guarded) : IClassFixture<Guarded>
{
    private static readonly string[] UserRoles = ["read", "plan", "provision"];

    private readonly Hosted hosted = guarded.Hosted;

    [Fact]
    public async Task Through_the_gateway_every_route_and_RPC_takes_its_role_and_no_other()
    {
        var reads = Door.ReadsOf(hosted.Services);
        var doors = Door.AllOf(hosted.Services).FindAll(door => !IsHealth(door) && !IsInternal(door));
        var declared = Backend.All(hosted.Gateway.Services.GetRequiredService<HostSettings>())
            .SelectMany(backend => backend.Api.Methods).Select(Door.NameOf);
        Assert.Equal(declared.Order(), doors.Where(door => door.IsGrpc).Select(door => door.Rpc).Order());

        foreach (var door in doors)
        {
            var needed = (door.Rpc is null ? door.Method == "GET" : reads.Contains(door.Rpc) || door.Rpc.Contains("ReportService")) ? "read"
                : door.Rpc?.Split('/')[1] is "waveplan.v1.InstanceService" or "waveplan.v1.JobService" ? "plan" : "provision";
            foreach (var role in UserRoles)
            {
                await AssertAnswerAsync(
                    needed == "read" || role == needed ? Door.Admitted : Door.Denied, door, hosted.GrpcUrl, KeyOf(role));
            }

            await AssertAnswerAsync(Door.Unknown, door, hosted.GrpcUrl, null);
            await AssertAnswerAsync(Door.Unknown, door, hosted.GrpcUrl, KeyOf("service"), Caller.Service.ToHeader());
            await AssertAnswerAsync(Door.Denied, door, hosted.GrpcUrl, KeyOf("metrics"), Caller.Service.ToHeader());
            await AssertAnswerAsync(
                needed == "read" ? Door.Admitted : Door.Denied, door, hosted.GrpcUrl, KeyOf("read"), Caller.Service.ToHeader());
        }
    }

    [Fact]
    public async Task The_gateway_opens_nothing_of_its_own_but_health_and_the_files_of_the_console()
    {
        foreach (var door in Door.AllOf(hosted.Gateway))
        {
            var isOpen = IsHealth(door) || door.Path == "/" || door.Path.StartsWith("/console/", StringComparison.Ordinal);
            await AssertAnswerAsync(isOpen ? Door.Admitted : Door.Unknown, door, hosted.GrpcUrl, null);
            if (!isOpen)
            {
                await AssertAnswerAsync(door.Path == "/metrics" ? Door.Admitted : Door.Denied, door, hosted.GrpcUrl, KeyOf("metrics"));
            }
        }
    }

    [Fact]
    public async Task Going_round_the_gateway_gains_nothing()
    {
        var (doors, url) = (Door.AllOf(hosted.Services), hosted.Services.Urls.Single());
        Assert.Contains(doors, IsInternal);
        foreach (var door in doors)
        {
            var expected = IsHealth(door) ? Door.Admitted : Door.Unknown;
            await AssertAnswerAsync(expected, door, url, null, Caller.Service.ToHeader());
            await AssertAnswerAsync(expected, door, url, KeyOf("plan"), Caller.Service.ToHeader());
            await AssertAnswerAsync(expected, door, url, guarded.TokenFor(UserRoles));
        }

        foreach (var door in doors.Where(IsInternal))
        {
            await AssertAnswerAsync(Door.Denied, door, url, KeyOf("service"), Caller.Anyone.ToHeader());
        }

        await AssertAnswerAsync(
            Door.Admitted, new("GET", "/v1/jobs", false, null), url, KeyOf("former-service"), Caller.Service.ToHeader());
    }

    [Fact]
    public async Task A_route_that_was_given_no_role_is_closed_to_users()
    {
        var settings = new HostSettings { Port = 0, ServiceKey = KeyOf("service") };
        await using var host = ServiceHost.Build(settings, []);
        host.MapGet("/v1/new", () => "");
        await host.StartAsync(Samples.Token);

        await AssertAnswerAsync(
            Door.Denied, new("GET", "/v1/new", false, null), host.Urls.Single(), KeyOf("service"), Caller.Anyone.ToHeader());
    }

    [Fact]
    public async Task A_service_that_was_started_without_the_service_key_still_holds_users_to_their_roles()
    {
        await using var open = await Hosted.StartAsync(new HostSettings());
        var (url, reader) = (open.Services.Urls.Single(), new Caller("ann", Roles.Read).ToHeader());

        foreach (var door in Door.AllOf(open.Services))
        {
            var withKey = await door.KnockAsync(hosted.Services.Urls.Single(), KeyOf("service"), reader);
            await AssertAnswerAsync(withKey, door, url, KeyOf("service"), reader);
        }
    }

    [Theory]
    [InlineData("plan", 404)]
    [InlineData("other plan", 404)]
    [InlineData("read provision", 403)]
    [InlineData("service", 403)]
    public async Task A_token_has_the_roles_that_it_lists(string roles, int status)
    {
        foreach (var claim in (object[])[roles, roles.Split(' ')])
        {
            Assert.Equal(status, (await hosted.SendAsync("DELETE /v1/jobs/x", null, Bearer(guarded.TokenFor(claim)))).Status);
        }
    }

    [Fact]
    public async Task A_token_with_any_flaw_is_refused()
    {
        using var stranger = RSA.Create(2048);
        Action<SecurityTokenDescriptor>[] flaws =
        [
            token => token.Expires = DateTime.UtcNow.AddHours(-1),
            token => token.NotBefore = DateTime.UtcNow.AddMinutes(50),
            token => token.Audience = "other",
            token => token.Issuer = "other",
            token => token.Claims.Remove("sub"),
            token => token.SigningCredentials = null,
            token => token.SigningCredentials = new(new RsaSecurityKey(stranger) { KeyId = "1" }, SecurityAlgorithms.RsaSha256),
        ];

        foreach (var token in flaws.Select(flaw => guarded.TokenFor("plan", flaw)).Concat(["a.b.c", "..", "e30.e30.", "a.b.c.d.e"]))
        {
            Assert.Equal(401, (await hosted.SendAsync("GET /v1/jobs", null, Bearer(token))).Status);
        }
    }

    [Fact]
    public async Task The_keys_of_an_issuer_may_come_from_a_file()
    {
        using var scratch = new Scratch();
        var credentials = new UserCredentials(new HostSettings
        {
            ServiceKey = KeyOf("service"),
            JwtIssuer = "ours",
            JwtAudience = "waveplan",
            JwtRolesClaim = "scope",
            JwtKeys = scratch.Write("keys.json", guarded.KeySet),
        });
        var token = guarded.TokenFor("provision", token => (token.Issuer, token.Claims["scope"]) = ("ours", "plan"));

        var caller = await credentials.IdentifyAsync(
            new DefaultHttpContext { Request = { Headers = { Authorization = $"Bearer {token}" } } }.Request);

        Assert.Equal(new Caller("jwt:cat", Roles.Read | Roles.Plan), caller);
    }

    [Fact]
    public async Task TAPI_takes_Basic_and_shows_a_service_only_to_the_owner_of_the_key_that_made_it()
    {
        const string Context = "/domains/tapi/restconf/data/tapi-common:context";
        const string Connectivity = $"{Context}/tapi-connectivity:connectivity-context";
        var uuid = $"{Guid.NewGuid()}";
        using var client = new Client(hosted.GrpcUrl, KeyOf("provision"));
        await client.Domains.CreateDomainAsync(
            new() { Domain = new() { Id = "tapi", Instance = Samples.Detour() } }, cancellationToken: Samples.Token);
        var context = JsonNode.Parse((await hosted.SendAsync($"GET {Context}", null, Basic("any", "read"))).Text);
        var ends = context["tapi-common:context"]["service-interface-point"].AsArray().Take(2).Select((point, i) =>
            $"{{'local-id': '{i}', 'service-interface-point': {{'service-interface-point-uuid': '{point["uuid"]}'}}}}");
        var service = $"{{'tapi-connectivity:connectivity-service': [{{'uuid': '{uuid}', 'end-point': [{string.Join(',', ends)}]}}]}}";

        var refused = await hosted.SendAsync($"POST {Connectivity}", service);
        var created = await hosted.SendAsync($"POST {Connectivity}", service, Basic("cat", "provision"));

        Assert.True(created.Status == 201, created.Text);
        Assert.Contains("access-denied", refused.Text);
        Assert.Contains(refused.Headers.WwwAuthenticate, challenge => challenge.Scheme == "Basic");
        Assert.Contains(uuid, (await hosted.SendAsync($"GET {Connectivity}", null, Bearer(KeyOf("provision")))).Text);
        foreach (var other in (string[])[Basic("cat", "dan"), Bearer(guarded.TokenFor("provision"))])
        {
            Assert.DoesNotContain(uuid, (await hosted.SendAsync($"GET {Connectivity}", null, other)).Text);
        }
    }

    [Fact]
    public void The_commands_send_their_key_and_say_when_it_is_missing()
    {
        using var scratch = new Scratch();
        string[] solve = ["assign", scratch.Write("net.json", Samples.Detour()), "--solver", "first-fit", "--server", hosted.Url];

        var solved = Shell.Waveplan([.. solve, "--key", KeyOf("plan")]);
        var listed = Shell.Run("env", $"WAVEPLAN_KEY={KeyOf("read")}", Shell.WaveplanPath, "domain", "list", "--server", hosted.Url);
        var refused = Shell.Waveplan([.. solve, "--key", KeyOf("nobody")]);

        Assert.True((solved.Status, listed.Status, refused.Status) == (0, 0, 3), solved.Errors + listed.Errors + refused.Errors);
        Assert.Contains("does not accept the key. Set WAVEPLAN_KEY", refused.Errors);
        Assert.DoesNotContain(KeyOf("nobody"), refused.Errors);
    }

    private static string Bearer(string secret) => $"Authorization: Bearer {secret}";

    private static string Basic(string user, string owner) =>
        $"Authorization: Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"{user}:{KeyOf(owner)}"))}";

    private static bool IsHealth(Door door) =>
        door.Path is "/healthz" or "/readyz" or "/livez" || door.Path.StartsWith("/grpc.health.", StringComparison.Ordinal);

    private static bool IsInternal(Door door) => door.Path.StartsWith("/waveplan.pipeline.", StringComparison.Ordinal);

    private static async Task AssertAnswerAsync(string expected, Door door, string url, string key, string caller = null)
    {
        var answer = await door.KnockAsync(url, key, caller);
        Assert.True(answer == expected, $"{door} with {key ?? "no key"} is {answer}, not {expected}. Roles are given in Access.cs.");
    }
}
