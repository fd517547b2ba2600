using System.CommandLine;
using Waveplan.Core;
using Waveplan.Hosting;

namespace Waveplan.Cli;

/// <summary>A gateway's HTTP address, and the key or token for it.</summary>
internal sealed record RemoteServer(Uri Address, string? Key)
{
    private const string KeyVariable = "WAVEPLAN_KEY";

    public static Option<string?> KeyOption() => Flags.Text(
        "--key", "KEY", $"The server's API key or token. Other users of this machine can see it; they cannot see {KeyVariable}.");

    /// <exception cref="InvalidInputException">The key cannot stand in a header.</exception>
    public static RemoteServer Of(Uri address, string? given)
    {
        var key = (given ?? Environment.GetEnvironmentVariable(KeyVariable))?.Trim();
        return key is null || KeyRing.FitsHeader(key) ? new RemoteServer(address, key is "" ? null : key)
            : throw new InvalidInputException(given is null ? KeyVariable : "--key", "a key has only ASCII characters, and no space.");
    }

    /// <summary>Never shows the key.</summary>
    public override string ToString() => $"{Address}";
}
