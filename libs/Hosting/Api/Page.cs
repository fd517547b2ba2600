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
        if (pageSize < 0)
        {
            throw new InvalidInputException("pageSize", "the size of a page cannot be negative.");
        }

        return new Page(pageSize == 0 ? DefaultSize : Math.Min(pageSize, LargestSize), pageToken.Length == 0 ? "" : IdIn(pageToken));
    }

    /// <summary>Cuts the items after <see cref="AfterId"/> down to this page, and gives the token of the next if any are left.</summary>
    public (IEnumerable<T> Items, string NextPageToken) Cut<T>(IReadOnlyList<T> following, Func<T, string> idOf) =>
        (following.Take(Size),
            following.Count > Size ? Base64Url.EncodeToString(Encoding.UTF8.GetBytes(Mark + idOf(following[Size - 1]))) : "");

    private static string IdIn(string token)
    {
        var text = Base64Url.IsValid(token) ? Encoding.UTF8.GetString(Base64Url.DecodeFromChars(token)) : "";
        return text.StartsWith(Mark, StringComparison.Ordinal) ? text[Mark.Length..]
            : throw new InvalidInputException("pageToken", "this is not the nextPageToken of a list.");
    }
}
