using Waveplan.Core;
using Waveplan.Hosting;

namespace Waveplan.Gateway;

/// <summary>The gateway's callers: users with an API key or a token. The service key is worth nothing here.</summary>
internal sealed class UserCredentials : Credentials
{
    private readonly TokenReader? tokens;

    /// <exception cref="InvalidInputException">The settings are not sound. No error shows any part of an entry.</exception>
    public UserCredentials(HostSettings settings)
        : base(settings, settings.HasUsers ? null : Caller.Anyone,
            "WAVEPLAN_API_KEYS to name:read+plan+provision:KEY, or WAVEPLAN_JWT_ISSUER")
    {
        InvalidInputException.ThrowIfAny([.. HostSettings.Entries(settings.ApiKeys).Select((entry, index) =>
            Add(entry, settings) is { } fault ? new InputError("--api-keys", $"entry {index + 1}: {fault}") : null).OfType<InputError>()]);
        tokens = settings.JwtIssuer is { } issuer ? new TokenReader(issuer, settings) : null;
    }

    protected override Task<Caller?> BearerOfAsync(string token) => tokens?.BearerOfAsync(token) ?? base.BearerOfAsync(token);

    /// <summary>Returns what is wrong with the entry, if anything is.</summary>
    private string? Add(string entry, HostSettings settings) =>
        entry.Split(':', 3) is not [{ Length: > 0 } name, var roles, var key] ? "write it as name:role+role:key."
        : roles.Split('+').Any(role => Caller.Granted(role) == Roles.None) ? "the roles are read, plan and provision."
        : !KeyRing.IsSound(key) ? KeyRing.Rule
        : HostSettings.Entries(settings.ServiceKey).Contains(key) || !Keys.Add(key, new Caller(name, Caller.Granted(roles.Split('+'))))
            ? "its key is also used for something else."
        : null;
}
