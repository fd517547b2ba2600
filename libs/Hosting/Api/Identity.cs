using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Google.Protobuf;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Hosting;

/// <summary>The ids of resources, and what tells one body from another.</summary>
internal static partial class Identity
{
    /// <summary>An id that sorts by the time at which it was made.</summary>
    public static string NewId() => Guid.CreateVersion7().ToString();

    /// <summary>The id that a client gave, or a new one if it gave none.</summary>
    /// <exception cref="InvalidInputException">The id would not stand in a URL as it is.</exception>
    public static string IdOrNew(string id) => id.Length == 0 ? NewId() : ValidId().IsMatch(id) ? id
        : throw new InvalidInputException(
            "id", "an id has up to 128 letters, digits and the signs . _ ~ -, and starts with a letter or digit.");

    public static string Digest(this Instance instance) => Convert.ToHexStringLower(SHA256.HashData(instance.ToByteArray()));

    [GeneratedRegex(@"\A[A-Za-z0-9][A-Za-z0-9._~-]{0,127}\z")]
    private static partial Regex ValidId();
}
