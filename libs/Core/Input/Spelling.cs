namespace Waveplan.Core;

/// <summary>Suggests the name that a user probably meant.</summary>
internal static class Spelling
{
    private const int LongestCompared = 64;

    /// <summary>A sentence with a leading space that offers the closest known name, or nothing if none is close.</summary>
    public static string Suggest(string typed, IEnumerable<string> known)
    {
        if (typed.Length > LongestCompared)
        {
            return "";
        }

        var (closest, least) = ((string?)null, (typed.Length / 3) + 1);
        foreach (var name in known)
        {
            if (Math.Abs(name.Length - typed.Length) < least && Distance(typed, name) is var distance && distance < least)
            {
                (closest, least) = (name, distance);
            }
        }

        return closest is null ? "" : $" Did you mean \"{closest}\"?";
    }

    /// <summary>
    /// The fewest insertions, deletions, replacements and swaps of neighbours that turn one into the other, ignoring case.
    /// </summary>
    private static int Distance(string a, string b)
    {
        Span<int> older = stackalloc int[b.Length + 1], last = stackalloc int[b.Length + 1], row = stackalloc int[b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            last.CopyTo(older);
            row.CopyTo(last);
            for (var j = 0; j <= b.Length; j++)
            {
                row[j] = i == 0 || j == 0 ? i + j : Math.Min(last[j - 1] + (Same(i, j) ? 0 : 1), Math.Min(last[j], row[j - 1]) + 1);
                if (i > 1 && j > 1 && Same(i, j - 1) && Same(i - 1, j))
                {
                    row[j] = Math.Min(row[j], older[j - 2] + 1);
                }
            }
        }

        return row[b.Length];

        bool Same(int i, int j) => char.ToUpperInvariant(a[i - 1]) == char.ToUpperInvariant(b[j - 1]);
    }
}
