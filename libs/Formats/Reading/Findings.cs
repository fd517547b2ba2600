using Waveplan.Core;

namespace Waveplan.Formats;

/// <summary>The errors and notes of one reading. Notes that say the same of several things become one.</summary>
internal sealed class Findings
{
    private const int MostExamples = 5;
    private const int LongestQuoted = 80;

    private readonly List<InputError> errors = [];
    private readonly OrderedDictionary<(string File, string Text), Tally> notes = [];

    /// <summary>The file that notes are about.</summary>
    public string FileName { get; set; } = "";

    public bool HasErrors => errors.Count > 0;

    /// <summary>Whether a file was given up, so that checking the rest against it would only echo that fault.</summary>
    public bool HasUnreadFile { get; private set; }

    /// <summary>A user's text in quotes, cut short if it is long.</summary>
    public static string Quote(string text) => $"\"{Clip(text)}\"";

    /// <summary>Records an error, and gives up the file once there are too many to read.</summary>
    public void Fail(string where, string message)
    {
        errors.Add(new InputError(where, message));
        if (errors.Count >= FileLimits.Errors)
        {
            throw new InvalidInputException([.. errors, new InputError(where, $"reading stopped after {FileLimits.Errors:N0} errors.")]);
        }
    }

    public void AddAll(IEnumerable<InputError> more) => errors.AddRange(more);

    public void GiveUpFile(IEnumerable<InputError> causes)
    {
        HasUnreadFile = true;
        errors.AddRange(causes);
    }

    /// <summary>Throws the errors, each file's in the order of its lines.</summary>
    public void ThrowIfAny()
    {
        if (HasErrors)
        {
            throw new InvalidInputException([.. errors.Distinct().GroupBy(error => Split(error.Where).File)
                .SelectMany(file => file.OrderBy(error => Split(error.Where).Line))]);
        }
    }

    /// <param name="text">A sentence without its full stop.</param>
    /// <param name="example">One of the things that the sentence is about. The note counts them and names the first few.</param>
    /// <param name="aboutTraffic">Whether the note is moot once the file's demands are replaced.</param>
    public void Note(string text, string? example = null, bool aboutTraffic = false)
    {
        if (!notes.TryGetValue((FileName, text), out var tally))
        {
            notes.Add((FileName, text), tally = new Tally(aboutTraffic));
        }

        if (example is not null && tally.Seen.Add(example) && tally.Examples.Count < MostExamples)
        {
            tally.Examples.Add(Clip(example));
        }
    }

    public void DropTrafficNotes()
    {
        foreach (var key in notes.Where(note => note.Value.AboutTraffic).Select(note => note.Key).ToList())
        {
            notes.Remove(key);
        }
    }

    public List<string> Notes() => notes.Count == 0 ? [] : [.. notes.Select(note => $"{note.Key.File}: {note.Key.Text}{note.Value}.")];

    private static string Clip(string text) =>
        text.Length <= LongestQuoted ? text : $"{text.AsSpan(0, LongestQuoted - (char.IsLowSurrogate(text[LongestQuoted]) ? 1 : 0))}...";

    private static (string File, int Line) Split(string where) =>
        where.LastIndexOf(':') is >= 0 and var colon && int.TryParse(where.AsSpan(colon + 1), out var line)
            ? (where[..colon], line) : (where, 0);

    private sealed class Tally(bool aboutTraffic)
    {
        public bool AboutTraffic { get; } = aboutTraffic;

        public HashSet<string> Seen { get; } = [];

        public List<string> Examples { get; } = [];

        public override string ToString() => Seen.Count == 0 ? ""
            : $": {string.Join(", ", Examples)}{(Seen.Count > Examples.Count ? $" and {Seen.Count - Examples.Count:N0} more" : "")}";
    }
}
