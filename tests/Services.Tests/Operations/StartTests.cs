using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Waveplan.Core;
using Waveplan.Gateway;
using Waveplan.Hosting;
using Waveplan.Jobs;
using Waveplan.Paths;
using Waveplan.RwaDynamic;
using static Waveplan.Services.Tests.Guarded;

namespace Waveplan.Services.Tests;

/// <summary>What a host refuses before it listens, and how it starts and stops.</summary>
public sealed class StartTests
{
    /// <summary>The hosts are only built, never started, so nothing could be bound even if the refusal were missing.</summary>
    [Theory]
    [InlineData("0.0.0.0")]
    [InlineData("::")]
    [InlineData("192.0.2.1")]
    public void A_host_refuses_to_go_beyond_loopback_without_credentials(string address)
    {
        var open = new HostSettings { Host = address, MetricsKey = KeyOf("metrics") };

        AssertRefused("WAVEPLAN_SERVICE_KEY", () => ServiceHost.Build(open, []));
        AssertRefused("WAVEPLAN_SERVICE_KEY", () => ServiceHost.Build(open with { ApiKeys = $"a:read:{KeyOf("a")}" }, []));
        AssertRefused("WAVEPLAN_API_KEYS", () => GatewayHost.Build(open));
        AssertRefused("WAVEPLAN_API_KEYS", () => GatewayHost.Build(open with { ServiceKey = KeyOf("service") }));
    }

    /// <summary>Each process also lacks something else that it needs before it listens.</summary>
    [Theory]
    [InlineData("waveplan", "serve", "--mongo", "none")]
    [InlineData("Waveplan.Gateway")]
    [InlineData("Waveplan.Jobs")]
    public void That_refusal_is_exit_status_2(string program, params string[] arguments)
    {
        var outcome = Shell.Run(Path.Combine(AppContext.BaseDirectory, program), [.. arguments, "--host", "0.0.0.0"]);

        Assert.Equal(2, outcome.Status);
        Assert.Contains("beyond loopback", outcome.Errors);
    }

    [Theory]
    [InlineData("--api-keys", "a-secret-with-no-name-or-role")]
    [InlineData("--api-keys", "a:admin:a-secret-that-is-long")]
    [InlineData("--api-keys", "a:a-secret-that-is-long:read")]
    [InlineData("--api-keys", "a:read:secret")]
    [InlineData("--api-keys", "a:read:a-secret-that-is-long,b:plan:a-secret-that-is-long")]
    [InlineData("--api-keys", "a:read:a-secret-of-the-services")]
    [InlineData("--api-keys", ",")]
    [InlineData("--service-key", "secret")]
    [InlineData("--service-key", "")]
    [InlineData("--metrics-key", "secret")]
    [InlineData("--jwt-issuer", "ours", "--jwt-audience", "waveplan")]
    [InlineData("--jwt-audience", "", "--jwt-issuer", "ours")]
    [InlineData("--jwt-keys", "missing", "--jwt-issuer", "ours", "--jwt-audience", "waveplan")]
    [InlineData("--tls-ca", "missing")]
    [InlineData("--max-request-mb", "257")]
    [InlineData("--max-parameters", "population")]
    [InlineData("--keep-jobs-days", "NaN")]
    [InlineData("--monitor-port", "8080")]
    [InlineData("--log-format", "xml")]
    public void A_bad_setting_is_named_and_no_secret_is_shown(params string[] arguments) =>
        AssertRefused(
            arguments[0], () => GatewayHost.Build(HostSettings.Read(["--service-key", "a-secret-of-the-services", .. arguments])));

    [Fact]
    public void A_cap_on_a_parameter_that_nothing_has_is_refused()
    {
        var settings = new HostSettings { MaxParameters = "populaton=5,detour=3,moves=9" };

        var refusal = Assert.Throws<InvalidInputException>(() => ServiceHost.Build(settings, [new JobsService()]));

        Assert.EndsWith("\"populaton\". Did you mean \"population\"?", Assert.Single(refusal.Errors).Message);
    }

    [Fact]
    public async Task A_token_is_not_blamed_while_its_issuer_is_away()
    {
        using var closed = new ClosedPort();
        var away = new Uri($"http://{closed}");
        var settings = new HostSettings { Port = 0, ServiceKey = KeyOf("service"), JwtIssuer = $"{away}", JwtAudience = "waveplan" };
        await using var gateway = GatewayHost.Build(
            settings with { TopologyUrl = away, PathsUrl = away, JobsUrl = away, RwaDynamicUrl = away });
        await gateway.StartAsync(Samples.Token);
        using var http = new HttpClient { DefaultRequestHeaders = { Authorization = new("Bearer", "e30.e30.e30") } };

        using var reply = await http.GetAsync($"{gateway.Urls.First()}/v1/jobs", Samples.Token);

        Assert.Equal(HttpStatusCode.ServiceUnavailable, reply.StatusCode);
        Assert.Contains("tokens cannot be checked now", await reply.Content.ReadAsStringAsync(Samples.Token));
    }

    [Fact]
    public async Task With_TLS_the_gateway_and_a_service_speak_only_to_those_who_trust_them()
    {
        using var scratch = new Scratch();
        var settings = WithCertificate(scratch) with { Port = 0, Data = scratch.Folder, ServiceKey = KeyOf("service") };
        using var closed = new ClosedPort();
        await using var service = ServiceHost.Build(settings with { TopologyUrl = new($"http://{closed}") }, [new RwaDynamicService()]);
        await service.StartAsync(Samples.Token);
        var address = new Uri(service.Urls.Single());
        settings = settings with { TopologyUrl = address, PathsUrl = address, JobsUrl = address, RwaDynamicUrl = address };
        await using var trusting = GatewayHost.Build(settings);
        await using var wary = GatewayHost.Build(settings with { TlsCa = null });
        await Task.WhenAll(trusting.StartAsync(Samples.Token), wary.StartAsync(Samples.Token));
        using var http = new HttpClient(new SocketsHttpHandler { SslOptions = Tls.TrustOf(settings) });

        var replies = await Task.WhenAll(new[] { trusting, wary }.Select(gateway => http.GetAsync($"{gateway.Urls.First()}/v1/domains")));

        await service.StopAsync(Samples.Token);
        Assert.Equal(Uri.UriSchemeHttps, address.Scheme);
        Assert.All(trusting.Urls, url => Assert.StartsWith("https://", url));
        Assert.Equal([HttpStatusCode.OK, HttpStatusCode.ServiceUnavailable], replies.Select(reply => reply.StatusCode));
    }

    [Theory]
    [InlineData("127.0.0.1", true, "AMQP")]
    [InlineData("127.0.0.1", false, "")]
    [InlineData("localhost", true, "")]
    public async Task With_amqps_a_broker_hears_nothing_unless_its_certificate_is_trusted(string name, bool isTrusted, string expected)
    {
        using var scratch = new Scratch();
        var own = WithCertificate(scratch);
        using var certificate = X509Certificate2.CreateFromPemFile(own.TlsCertificate, own.TlsKey);
        using var broker = new TcpListener(IPAddress.Loopback, 0);
        broker.Start();
        var url = $"amqps://user:password@{name}:{((IPEndPoint)broker.LocalEndpoint).Port}";
        using var closed = new ClosedPort();
        var settings = new HostSettings { Port = 0, Data = scratch.Folder, Rabbitmq = url, TopologyUrl = new($"http://{closed}") };
        await using var host = ServiceHost.Build(settings with { TlsCa = isTrusted ? own.TlsCa : null }, [new PathsService()]);
        await host.StartAsync(Samples.Token);

        // The host also knocks without a word, to see whether anything listens.
        for (var (start, heard) = (new byte[4], 0); heard == 0;)
        {
            using var connection = await broker.AcceptTcpClientAsync(Samples.Token);
            if ((heard = await connection.Client.ReceiveAsync(start, SocketFlags.Peek, Samples.Token)) > 0)
            {
                Assert.NotEqual("AMQP", Encoding.ASCII.GetString(start));
                Assert.Equal(expected, await FirstWordAsync(connection));
            }
        }

        broker.Stop();
        await host.StopAsync(Samples.Token);

        async Task<string> FirstWordAsync(TcpClient connection)
        {
            await using var tls = new SslStream(connection.GetStream());
            try
            {
                await tls.AuthenticateAsServerAsync(certificate);
                var word = new byte[4];
                return Encoding.ASCII.GetString(word, 0, await tls.ReadAsync(word, Samples.Token));
            }
            catch (Exception refused) when (refused is IOException or AuthenticationException)
            {
                return "";
            }
        }
    }

    [Fact]
    public async Task A_host_that_drains_is_alive_but_not_ready_and_still_answers()
    {
        await using var hosted = await Hosted.StartAsync(new HostSettings());
        Assert.Equal([200, 200, 200], await ProbeAsync());

        hosted.Services.Lifetime.StopApplication();
        Assert.Equal([200, 200, 503], await ProbeAsync());

        hosted.Gateway.Lifetime.StopApplication();
        Assert.Equal([200, 503, 503], await ProbeAsync());
        Assert.Equal(200, (await hosted.SendAsync("GET /v1/instances")).Status);

        async Task<IEnumerable<int>> ProbeAsync() =>
            (await Task.WhenAll(new[] { "livez", "readyz", "healthz" }.Select(path => hosted.SendAsync($"GET /{path}"))))
            .Select(reply => reply.Status);
    }

    private static void AssertRefused(string words, Func<object> build)
    {
        var errors = string.Join('\n', Assert.Throws<InvalidInputException>(build).Errors);
        Assert.Contains(words, errors);
        Assert.DoesNotContain("secret", errors);
    }

    private static HostSettings WithCertificate(Scratch scratch)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=waveplan", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var file = scratch.Write("certificate.pem", certificate.ExportCertificatePem());
        return new HostSettings { TlsCertificate = file, TlsCa = file, TlsKey = scratch.Write("key.pem", key.ExportPkcs8PrivateKeyPem()) };
    }
}
