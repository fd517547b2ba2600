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

    /// <summary>Levenshtein distance, ignoring case.</summary>
    private static int Distance(string a, string b)
    {
        Span<int> row = stackalloc int[b.Length + 1];
        for (var j = 0; j <= b.Length; j++)
        {
            row[j] = j;
        }

        foreach (var letter in a)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= b.Length; j++)
            {
                var replaced = diagonal + (char.ToUpperInvariant(letter) == char.ToUpperInvariant(b[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replaced, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[b.Length];
    }
}
