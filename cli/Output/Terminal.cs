using System.Text.Encodings.Web;
using System.Text.Json;
using Waveplan.Core;

namespace Waveplan.Cli;

/// <summary>Results go to standard output, and all else to standard error. Users' text never reaches a terminal as control codes.</summary>
internal static class Terminal
{
    private const int MostErrors = 200;

    private static JsonSerializerOptions JsonLayout =>
        new(JsonSerializerDefaults.Web) { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Writes one line of the result.</summary>
    public static void Result(string line = "") => Console.Out.WriteLine(Printable(line));

    /// <summary>Writes one labelled line of a summary.</summary>
    public static void Result(string label, string value) => Result($"  {label,-16}{value}");

    /// <summary>Writes a labelled list of a summary, cut short after so many lines with a hint at where the rest is.</summary>
    public static void Results(string label, IReadOnlyList<string> lines, int most, string hint)
    {
        foreach (var (index, line) in lines.Take(most).Index())
        {
            Result(index == 0 ? label : "", line);
        }

        if (lines.Count > most)
        {
            Result("", $"... and {lines.Count - most:N0} more; {hint}");
        }
    }

    /// <summary>The first of a list on one line, and a sign if there are more.</summary>
    public static string Few(IReadOnlyList<string> items, int most = 6, string more = "...") =>
        string.Join(", ", items.Count > most ? items.Take(most).Append(more) : items);

    /// <summary>Writes a result that is no protobuf message as JSON.</summary>
    public static void Json<T>(T result) => Console.Out.WriteLine(JsonSerializer.Serialize(result, JsonLayout));

    /// <summary>Writes one line that is no part of the result.</summary>
    public static void Say(string line) => Console.Error.WriteLine(Printable(line));

    public static void Note(string note) => Say($"note: {note}");

    public static void Error(string message) => Say($"error: {message}");

    public static void Errors(IReadOnlyList<InputError> errors)
    {
        foreach (var error in errors.Take(MostErrors))
        {
            Say(error.ToString());
        }

        if (errors.Count > MostErrors)
        {
            Say($"... and {errors.Count - MostErrors:N0} more.");
        }
    }

    public static string Printable(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? $"\\u{(int)c:x4}" : c.ToString())) : text;
}
