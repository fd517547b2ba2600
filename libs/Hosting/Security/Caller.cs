using System.Globalization;

namespace Waveplan.Hosting;

/// <summary>What a caller may do. The numbers travel between services, so they never change.</summary>
[Flags]
internal enum Roles
{
    None = 0,
    Read = 1,
    Plan = 2,
    Provision = 4,
    Monitor = 8,

    /// <summary>Held by Waveplan's own services, and by no user.</summary>
    Service = 16,
}

/// <summary>Whoever makes a request. The name is empty where no credentials are asked for.</summary>
internal sealed record Caller(string Name, Roles Roles)
{
    /// <summary>Says for whom a service calls another. Where there is a service key, it counts only beside that.</summary>
    public const string Header = "Waveplan-Caller";

    public static Caller Anyone { get; } = new("", Roles.Read | Roles.Plan | Roles.Provision | Roles.Monitor);

    public static Caller Service { get; } = new("", Anyone.Roles | Roles.Service);

    /// <summary>What a user gets with the role of this name. Whoever may change something may also read.</summary>
    public static Roles Granted(string role) => role switch
    {
        "read" => Roles.Read,
        "plan" => Roles.Read | Roles.Plan,
        "provision" => Roles.Read | Roles.Provision,
        _ => Roles.None,
    };

    public static Roles Granted(IEnumerable<string> roles) => roles.Aggregate(Roles.None, (all, role) => all | Granted(role));

    public static Caller? FromHeader(string? text) =>
        text?.Split(':', 2) is [var number, var name] && int.TryParse(number, CultureInfo.InvariantCulture, out var roles)
            ? new Caller(Uri.UnescapeDataString(name), (Roles)roles)
            : null;

    public string ToHeader() => $"{(int)Roles}:{Uri.EscapeDataString(Name)}";
}
