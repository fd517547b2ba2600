using System.Buffers.Text;
using System.Text;
using Waveplan.Core;

namespace Waveplan.Hosting;

/// <summary>The part of a list that a request asks for. A token holds the last id of the page before.</summary>
internal sealed record Page(int Size, string AfterId)
{
    private const int DefaultSize = 50;
    private const int LargestSize = 1_000;
    private const string Mark = "after:";

    /// <exception cref="InvalidInputException">The size is negative, or no list gave the token.</exception>
    public static Page Of(int pageSize, string pageToken)
    {
        var text = pageToken.Length == 0
            ? Mark
            : Base64Url.IsValid(pageToken) ? Encoding.UTF8.GetString(Base64Url.DecodeFromChars(pageToken)) : "";
        return pageSize < 0 ? throw new InvalidInputException("pageSize", "the size of a page cannot be negative.")
            : !text.StartsWith(Mark, StringComparison.Ordinal)
                ? throw new InvalidInputException("pageToken", "this is not the nextPageToken of a list.")
            : new Page(pageSize == 0 ? DefaultSize : Math.Min(pageSize, LargestSize), text[Mark.Length..]);
    }

    /// <summary>Cuts the items after <see cref="AfterId"/> down to this page, and gives the token of the next if any are left.</summary>
    public (IEnumerable<T> Items, string NextPageToken) Cut<T>(IReadOnlyList<T> following, Func<T, string> idOf) =>
        (following.Take(Size),
            following.Count > Size ? Base64Url.EncodeToString(Encoding.UTF8.GetBytes(Mark + idOf(following[Size - 1]))) : "");
}
