namespace Waveplan.Core;

/// <summary>One fault in a user's input.</summary>
/// <param name="Where">A file and line, such as <c>demands.csv:14</c>, or a field, such as <c>demands[3].source</c>.</param>
/// <param name="Message">What is wrong, and what to do about it.</param>
public sealed record InputError(string Where, string Message)
{
    /// <summary>The error as one line: where, then what.</summary>
    public override string ToString() => Where.Length == 0 ? Message : $"{Where}: {Message}";
}
