using System.CommandLine;
using Waveplan.Core;
using Waveplan.Formats;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary>The options that shape an instance as it is read.</summary>
internal sealed class InputOptions
{
    public Option<int?> Wavelengths { get; } =
        Flags.Whole("--wavelengths", 1, Limits.Wavelengths, "Wavelengths on each link that states none of its own. [default: the file's, or 96]");

    public Option<bool> OneWay { get; } = Flags.Switch("--one-way", "Each lightpath takes only the fibre of its own direction.");

    public Option<bool> Duplex { get; } = Flags.Switch("--duplex", "Each lightpath takes both fibres of a link.");

    public void AddTo(Command command)
    {
        command.Add(Wavelengths);
        command.Add(OneWay);
        command.Add(Duplex);
    }

    /// <summary>The files that these options name, which no output may replace.</summary>
    public IEnumerable<string> Files(ParseResult parsed) => parsed.GetValue(Duplex) ? [] : [];

    /// <summary>Reads a valid instance, and prints the reader's notes.</summary>
    public Instance Read(ParseResult parsed, string path, bool alwaysDuplex = false)
    {
        var instance = InstanceReader.Read(new InputFile(path, File.ReadAllBytes(path))).Instance;
        instance.OneWay = (instance.OneWay || parsed.GetValue(OneWay)) && !parsed.GetValue(Duplex) && !alwaysDuplex;
        if (parsed.GetValue(Wavelengths) is { } wavelengths)
        {
            instance.Network.Wavelengths = wavelengths;
        }

        return instance;
    }
}
