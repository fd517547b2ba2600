using System.Security.Cryptography;
using System.Text;

namespace Waveplan.Hosting;

/// <summary>Secret keys, and whose they are. It looks them up by their digests, so the time of a miss tells nothing of a key.</summary>
internal sealed class KeyRing
{
    public const string Rule = "a key has at least 16 ASCII characters and no space. \"openssl rand -hex 24\" makes one.";

    private readonly Dictionary<string, Caller> owners = [];

    public static bool IsSound(string key) => key.Length >= 16 && FitsHeader(key);

    public static bool FitsHeader(string key) => key.All(character => character is > ' ' and <= '~');

    /// <summary>False if the key is taken.</summary>
    public bool Add(string key, Caller owner) => owners.TryAdd(DigestOf(key), owner);

    public Caller? OwnerOf(string key) => owners.GetValueOrDefault(DigestOf(key));

    private static string DigestOf(string key) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(key)));
}
