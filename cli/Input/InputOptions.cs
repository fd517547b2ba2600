using System.CommandLine;
using Waveplan.Core;
using Waveplan.Formats;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary>The options that shape an instance as it is read.</summary>
internal sealed class InputOptions
{
    /// <summary>Further files serve every network of a call, and a pipe can be read only once.</summary>
    private readonly Dictionary<string, InputFile> loaded = [];

    public Option<string?> Demands { get; } =
        Flags.Text("--demands", "FILE", "Take the demands from this file, in place of the network's own.");

    public Option<string[]> Tables { get; } = new("--table")
    {
        Description = "Add a CSV or Excel table of nodes, links or risk groups. Repeat it for several.",
        HelpName = "FILE",
    };

    public Option<double?> Rate { get; } = Flags.Parsed<double?>(
        "--rate", "VOLUME", "The volume that one lightpath carries. [default: one lightpath for each demand]",
        "a number above 0, in the unit of the volumes",
        text => Flags.Number(text) is > 0 and < 1e300 and var rate ? (true, rate) : (false, null));

    public Option<int?> Wavelengths { get; } =
        Flags.Whole("--wavelengths", 1, Limits.Wavelengths,
            "Wavelengths on each link that states none of its own. [default: the file's, or 96]");

    public Option<bool> OneWay { get; } = Flags.Switch("--one-way", "Each lightpath takes only the fibre of its own direction.");

    public Option<bool> Duplex { get; } =
        Flags.Switch("--duplex", "Each lightpath takes both fibres of a link. Folds opposite one-way demands.");

    public Option<string?> Encoding { get; } =
        Flags.Text("--encoding", "NAME", "The code page of text that is not Unicode. [default: windows-1252]");

    /// <summary>Every option, in the order of the help.</summary>
    public IReadOnlyList<Option> All => [Demands, Tables, Rate, Wavelengths, OneWay, Duplex, Encoding];

    /// <summary>The files that these options name, which no output may replace.</summary>
    public IEnumerable<string> Files(ParseResult parsed) =>
        (parsed.GetValue(Tables) ?? []).Append(parsed.GetValue(Demands)).OfType<string>().Where(path => path.Length > 0);

    /// <summary>Reads a valid instance, and prints the reader's notes.</summary>
    public Instance Read(ParseResult parsed, string path, bool alwaysDuplex = false) => ReadWithFormat(parsed, path, alwaysDuplex).Instance;

    /// <inheritdoc cref="Read"/>
    public ReadResult ReadWithFormat(ParseResult parsed, string path, bool alwaysDuplex = false)
    {
        var direction = (parsed.GetValue(OneWay), parsed.GetValue(Duplex)) switch
        {
            (true, true) => throw new InvalidInputException(OneWay.Name, $"it cannot go with {Duplex.Name}. Give one of them."),
            (true, _) => Direction.OneWay,
            (_, true) => Direction.Duplex,
            _ => Direction.AsFiled,
        };
        var result = InstanceReader.Read(InputFiles.Load(path), new ReadOptions
        {
            Demands = parsed.GetValue(Demands) is { } demands ? LoadOnce(demands) : null,
            Tables = [.. (parsed.GetValue(Tables) ?? []).Select(LoadOnce)],
            Rate = parsed.GetValue(Rate),
            Wavelengths = parsed.GetValue(Wavelengths),
            Direction = direction,
            Encoding = parsed.GetValue(Encoding),
            IpLinks = alwaysDuplex,
        });
        foreach (var note in result.Notes)
        {
            Terminal.Note(note);
        }

        return result;
    }

    private InputFile LoadOnce(string path) => loaded.TryGetValue(path, out var file) ? file : loaded[path] = InputFiles.Load(path);
}
