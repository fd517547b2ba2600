using System.Text;

namespace Waveplan.Formats;

/// <summary>
/// A name without the differences that people do not see or mean: letter case, spacing, a final dot, and how accents are encoded.
/// </summary>
internal static class LooseName
{
    private const int FullWidthOffset = 0xFEE0;

    /// <summary>
    /// For each combining accent, the letters that take it and what they become. The runtime cannot normalise without ICU.
    /// </summary>
    private static readonly Dictionary<char, (string Bare, string Composed)> Accents = new()
    {
        ['\u0300'] = ("AEIOU", "ÀÈÌÒÙ"),
        ['\u0301'] = ("AEIOUYCLNRSZΑΕΗΙΟΥΩ", "ÁÉÍÓÚÝĆĹŃŔŚŹΆΈΉΊΌΎΏ"),
        ['\u0302'] = ("AEIOUCGHJSWY", "ÂÊÎÔÛĈĜĤĴŜŴŶ"),
        ['\u0303'] = ("ANOIU", "ÃÑÕĨŨ"),
        ['\u0304'] = ("AEIOU", "ĀĒĪŌŪ"),
        ['\u0306'] = ("AEGIOUИ", "ĂĔĞĬŎŬЙ"),
        ['\u0307'] = ("CEGIZ", "ĊĖĠİŻ"),
        ['\u0308'] = ("AEIOUYΙΥЕІ", "ÄËÏÖÜŸΪΫЁЇ"),
        ['\u030A'] = ("AU", "ÅŮ"),
        ['\u030B'] = ("OU", "ŐŰ"),
        ['\u030C'] = ("CDELNRSTZ", "ČĎĚĽŇŘŠŤŽ"),
        ['\u0326'] = ("ST", "ȘȚ"),
        ['\u0327'] = ("CGKLNRST", "ÇĢĶĻŅŖŞŢ"),
        ['\u0328'] = ("AEIU", "ĄĘĮŲ"),
    };

    public static string Of(string name)
    {
        var upper = string.Join(' ', name.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)).TrimEnd('.').ToUpperInvariant();
        return Ascii.IsValid(upper) ? upper : Compose(upper);
    }

    private static string Compose(string upper)
    {
        var text = new StringBuilder(upper.Length);
        foreach (var letter in upper)
        {
            if (text.Length > 0 && Accents.TryGetValue(letter, out var accent) && accent.Bare.IndexOf(text[^1]) is >= 0 and var index)
            {
                text[^1] = accent.Composed[index];
            }
            else
            {
                text.Append(letter is >= '\uFF01' and <= '\uFF5E' ? (char)(letter - FullWidthOffset) : letter);
            }
        }

        return text.ToString();
    }
}
