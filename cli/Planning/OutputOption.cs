using System.CommandLine;
using Waveplan.Core;

namespace Waveplan.Cli;

/// <summary>An option that names a file to write for one input, or a folder that gets a file named after each input.</summary>
internal sealed class OutputOption(string name, string shape, string[] extensions, string description)
{
    public Option<string?> Option { get; } = Flags.Text(name, shape, description);

    /// <summary>Refuses outputs that cannot be written, or that would replace an input or each other.</summary>
    public void Check(ParseResult parsed, string[] files, IEnumerable<string> otherInputs)
    {
        if (parsed.GetValue(Option) is not { } path)
        {
            return;
        }

        if (files.Length > 1 && (File.Exists(path) || path.Length == 0))
        {
            throw new InvalidInputException(name, $"\"{path}\" is not a folder. With several inputs, name a folder.");
        }

        if (files.GroupBy(file => Target(path, files, file)).FirstOrDefault(same => same.Count() > 1) is { } clash)
        {
            throw new InvalidInputException(name, $"{string.Join(" and ", clash)} would both be written to {clash.Key}.");
        }

        foreach (var file in files.Length == 1 || Directory.Exists(path) ? files : [])
        {
            OutputFile.Check(name, Target(path, files, file), files.Concat(otherInputs));
            OutputFile.CheckFormat(name, Target(path, files, file), extensions);
        }
    }

    /// <summary>Where the output for one of the inputs goes; null if the option is not given.</summary>
    public string? PathFor(ParseResult parsed, string[] files, string file) =>
        parsed.GetValue(Option) is { } path ? Target(path, files, file) : null;

    /// <summary>If the option is given, makes its folder where need be and has the file written.</summary>
    public void Write(ParseResult parsed, string[] files, string file, Action<string> write)
    {
        if (parsed.GetValue(Option) is { } path)
        {
            if (files.Length > 1)
            {
                Directory.CreateDirectory(path);
            }

            write(Target(path, files, file));
        }
    }

    private string Target(string path, string[] files, string file) =>
        files.Length > 1 || Directory.Exists(path) ? Path.Combine(path, Path.GetFileNameWithoutExtension(file) + extensions[0]) : path;
}
