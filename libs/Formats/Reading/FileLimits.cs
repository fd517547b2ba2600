using Waveplan.Core;

namespace Waveplan.Formats;

/// <summary>The largest files that are read. <see cref="Limits"/> bounds the instance in them.</summary>
internal static class FileLimits
{
    public const int Bytes = 100 << 20;

    /// <summary>A plan spells out every route, so it is far larger than its instance.</summary>
    public const int PlanBytes = 1024 << 20;

    public const int UnpackedBytes = 256 << 20;
    public const int Nesting = 64;

    /// <summary>Names, values and brackets in a JSON file of another tool, which is held as a tree.</summary>
    public const int JsonTokens = 10_000_000;

    /// <summary>Objects in a JSON list that has no lower limit of its own.</summary>
    public const int JsonRecords = 500_000;

    /// <summary>Parts of one XML or GML record, such as a node.</summary>
    public const int RecordParts = 500_000;

    /// <summary>Links in all risk groups together.</summary>
    public const int Memberships = 4_000_000;

    public const int WorkbookCells = 4_000_000;

    /// <summary>Characters in one line of a table or a list, or in one XML tag with its text.</summary>
    public const int LineLength = 1 << 20;

    /// <summary>Reading stops after this many errors.</summary>
    public const int Errors = 1_000;

    public static InvalidInputException TooLarge(string name, int mostBytes) =>
        new(name, $"the file is larger than the limit of {mostBytes >> 20:N0} MB.");

    public static InvalidInputException TooMany(string where, string what, int most) =>
        new(where, $"there are more {what} than the limit of {most:N0}.");

    public static InvalidInputException TooDeep(string where) =>
        new(where, $"the file is nested deeper than the limit of {Nesting} levels.");
}
