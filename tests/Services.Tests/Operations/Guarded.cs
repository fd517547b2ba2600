using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;
using Waveplan.Hosting;

namespace Waveplan.Services.Tests;

/// <summary>Hosts that ask for credentials, with a key for each role and an issuer of tokens.</summary>
public sealed class Guarded : IAsyncLifetime
{
    private readonly RSA signer = RSA.Create(2048);
    private WebApplication issuer;

    internal Hosted Hosted { get; private set; }

    internal string Issuer => issuer.Urls.First();

    internal string KeySet => JsonSerializer.Serialize(new
    {
        keys = new[] { new { kty = "RSA", kid = "1", n = Base64UrlEncoder.Encode(signer.ExportParameters(false).Modulus), e = "AQAB" } },
    });

    internal static string KeyOf(string owner) => $"the-test-key-of-{owner}";

    /// <summary>A server of the test's own on loopback, which answers every request alike.</summary>
    internal static async Task<WebApplication> MockAsync(RequestDelegate answer)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRouting();
        var app = builder.Build();
        app.Run(answer);
        await app.StartAsync();
        return app;
    }

    public async ValueTask InitializeAsync()
    {
        issuer = await MockAsync(context => context.Response.WriteAsync(
            context.Request.Path == "/keys" ? KeySet : $$"""{"issuer": "{{Issuer}}", "jwks_uri": "{{Issuer}}/keys"}"""));
        Hosted = await Hosted.StartAsync(new HostSettings
        {
            ApiKeys = $"ann:read:{KeyOf("read")}, bob:plan:{KeyOf("plan")}, "
                + $"cat:provision:{KeyOf("provision")}, dan:provision:{KeyOf("dan")}",
            ServiceKey = $"{KeyOf("service")},{KeyOf("former-service")}",
            MetricsKey = KeyOf("metrics"),
            MonitorPort = ServerProcess.FreePort(),
            MaxRequestsPerSecond = 0,
            JwtIssuer = Issuer,
            JwtAudience = "waveplan",
        });
    }

    public async ValueTask DisposeAsync()
    {
        await Hosted.DisposeAsync();
        await issuer.DisposeAsync();
        signer.Dispose();
    }

    internal string TokenFor(object roles, Action<SecurityTokenDescriptor> spoil = null)
    {
        var token = new SecurityTokenDescriptor
        {
            Issuer = Issuer,
            Audience = "waveplan",
            NotBefore = DateTime.UtcNow.AddHours(-2),
            Expires = DateTime.UtcNow.AddHours(1),
            Claims = new Dictionary<string, object> { ["sub"] = "cat", ["roles"] = roles },
            SigningCredentials = new SigningCredentials(new RsaSecurityKey(signer) { KeyId = "1" }, SecurityAlgorithms.RsaSha256),
        };
        spoil?.Invoke(token);
        return new JsonWebTokenHandler().CreateToken(token);
    }
}
