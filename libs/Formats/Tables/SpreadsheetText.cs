namespace Waveplan.Formats;

/// <summary>Keeps a name such as <c>=SUM(A1)</c> from running as a formula when a spreadsheet opens a CSV file.</summary>
internal static class SpreadsheetText
{
    public static string Guard(string text) => LooksLikeFormula(text) ? $"'{text}" : text;

    public static string Unguard(string cell) => cell.StartsWith('\'') && LooksLikeFormula(cell) ? cell[1..] : cell;

    private static bool LooksLikeFormula(string text) =>
        text.AsSpan().TrimStart('\'') is var rest
            && (rest is ['\t' or '\r' or '\n', ..] || rest.TrimStart() is ['=' or '+' or '-' or '@', ..]);
}
