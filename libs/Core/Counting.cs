namespace Waveplan.Core;

/// <summary>Counts in words, for messages.</summary>
internal static class Counting
{
    /// <summary>Such as <c>1 link</c> or <c>1,200 links</c>.</summary>
    /// <param name="count">How many.</param>
    /// <param name="noun">The singular.</param>
    /// <param name="plural">Where an s does not make it.</param>
    public static string Of(this long count, string noun, string? plural = null) =>
        FormattableString.Invariant($"{count:N0} {(count == 1 ? noun : plural ?? $"{noun}s")}");

    /// <inheritdoc cref="Of(long, string, string?)"/>
    public static string Of(this int count, string noun, string? plural = null) => ((long)count).Of(noun, plural);
}
