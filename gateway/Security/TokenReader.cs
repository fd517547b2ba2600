using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;
using Waveplan.Core;
using Waveplan.Hosting;

namespace Waveplan.Gateway;

/// <summary>Checks a JWT's signature, issuer, audience and lifetime, and reads its subject and roles.</summary>
internal sealed class TokenReader(string issuer, HostSettings settings)
{
    private readonly JsonWebTokenHandler handler = new();

    private readonly TokenValidationParameters rules = new()
    {
        ValidIssuer = issuer,
        ValidAudience = settings.JwtAudience,
        ClockSkew = TimeSpan.FromMinutes(1),
        IssuerSigningKeys = settings.JwtKeys is { } file ? KeysIn(file) : null,
        ConfigurationManager = settings.JwtKeys is null ? DiscoveryAt(issuer) : null,
    };

    /// <summary>Null if the token does not hold. No API key's name has a colon, so a subject never passes for one.</summary>
    /// <exception cref="HttpRequestException">The issuer's keys cannot be fetched.</exception>
    public async Task<Caller?> BearerOfAsync(string token)
    {
        if (!handler.CanReadToken(token))
        {
            return null;
        }

        await DiscoverAsync();
        var checkedToken = await handler.ValidateTokenAsync(token, rules);
        if (checkedToken is not { IsValid: true, SecurityToken: JsonWebToken { Subject.Length: > 0 } valid })
        {
            return null;
        }

        var roles = valid.Claims.Where(claim => claim.Type == (settings.JwtRolesClaim ?? "roles"))
            .SelectMany(claim => claim.Value.Split(' '));
        return new Caller($"jwt:{valid.Subject}", Caller.Granted(roles));
    }

    /// <summary>Validation would hide a failure to fetch the keys, and blame the token.</summary>
    private async Task DiscoverAsync()
    {
        try
        {
            await (rules.ConfigurationManager?.GetBaseConfigurationAsync(CancellationToken.None) ?? Task.CompletedTask);
        }
        catch (InvalidOperationException failure)
        {
            throw new HttpRequestException($"tokens cannot be checked now, since the keys of {issuer} cannot be fetched.", failure);
        }
    }

    private static IList<SecurityKey> KeysIn(string file)
    {
        try
        {
            return new JsonWebKeySet(File.ReadAllText(file)).GetSigningKeys() is [_, ..] keys ? keys
                : throw new InvalidInputException("--jwt-keys", "the file holds no signing key.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException("--jwt-keys", $"cannot read \"{file}\" as a JSON Web Key Set.");
        }
    }

    /// <summary>It fetches the keys for the first token, and again when the issuer changes them.</summary>
    private static ConfigurationManager<OpenIdConnectConfiguration> DiscoveryAt(string issuer) =>
        Uri.TryCreate(issuer, UriKind.Absolute, out var url) && url is { Scheme: "https" } or { Scheme: "http", IsLoopback: true }
            ? new($"{issuer.TrimEnd('/')}/.well-known/openid-configuration", new OpenIdConnectConfigurationRetriever(),
                new HttpDocumentRetriever { RequireHttps = url.Scheme == "https" })
            : throw new InvalidInputException("--jwt-issuer", "keys are discovered only from an https URL. Else give them in --jwt-keys.");
}
