using System.Net;
using System.Text;
using Microsoft.AspNetCore.Http;
using Waveplan.Core;

namespace Waveplan.Hosting;

/// <summary>Tells who makes a request. A service knows only other services, so a user's key is worth nothing behind the gateway.</summary>
internal class Credentials
{
    private readonly Caller? withoutAny;

    /// <param name="settings">The host's settings.</param>
    /// <param name="withoutAny">Whom it takes everyone for, if it asks for no credentials.</param>
    /// <param name="wanted">The settings that would give it some, for the error.</param>
    /// <exception cref="InvalidInputException">The host would be open to other machines, or its services to its users.</exception>
    protected Credentials(HostSettings settings, Caller? withoutAny, string wanted)
    {
        settings.Check();
        if (withoutAny is not null && !IPAddress.IsLoopback(settings.Address))
        {
            throw new InvalidInputException("--host", $"{settings.Host} is beyond loopback, which needs credentials. Set {wanted}.");
        }

        if (settings is { HasUsers: true, ServiceKey: null })
        {
            throw HostSettings.Missing(nameof(settings.ServiceKey), "the key that services show each other, since users have credentials");
        }

        this.withoutAny = withoutAny;
        if (settings.MetricsKey is { } key)
        {
            Keys.Add(key, new Caller("metrics", Roles.Monitor));
        }
    }

    public bool AreRequired => withoutAny is null;

    protected KeyRing Keys { get; } = new();

    public static Credentials OfService(HostSettings settings)
    {
        var credentials = new Credentials(settings, settings.ServiceKey is null ? Caller.Service : null, "WAVEPLAN_SERVICE_KEY");
        return HostSettings.Entries(settings.ServiceKey).Distinct().All(key => credentials.Keys.Add(key, Caller.Service)) ? credentials
            : throw new InvalidInputException("--metrics-key", "it must differ from the service key.");
    }

    /// <summary>Null if the request shows no credentials that hold.</summary>
    /// <exception cref="HttpRequestException">Whoever must vouch for them cannot be reached.</exception>
    public async ValueTask<Caller?> IdentifyAsync(HttpRequest request)
    {
        var owner = !AreRequired ? withoutAny
            : SecretOf(request) is { } secret ? Keys.OwnerOf(secret) ?? await BearerOfAsync(secret)
            : null;

        // Even a service that asks for no key holds a user to the roles that the gateway names.
        return owner == Caller.Service ? Caller.FromHeader(request.Headers[Caller.Header]) ?? withoutAny : owner;
    }

    /// <summary>Whose a secret is that is none of the keys.</summary>
    protected virtual Task<Caller?> BearerOfAsync(string token) => Task.FromResult<Caller?>(null);

    /// <summary>A bearer token, or the password of HTTP Basic, which is all that some SDN controllers can send.</summary>
    private static string? SecretOf(HttpRequest request) =>
        request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries) is not [var scheme, var value] ? null
        : scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) ? value
        : scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase) ? PasswordOf(value)
        : null;

    private static string? PasswordOf(string basic)
    {
        var bytes = new byte[basic.Length];
        return Convert.TryFromBase64String(basic, bytes, out var length)
            && Encoding.UTF8.GetString(bytes, 0, length).Split(':', 2) is [_, var password] ? password : null;
    }
}
