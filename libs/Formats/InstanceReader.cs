using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>An instance, the name of its file's format, and all that the reader inferred, dropped or could not honour.</summary>
public sealed record ReadResult(Instance Instance, string Format, IReadOnlyList<string> Notes);

/// <summary>Reads instances from files in any supported format, which it knows by their content.</summary>
public static class InstanceReader
{
    /// <summary>Reads a valid instance. It opens no file and follows no reference: all input is in the arguments.</summary>
    /// <exception cref="InvalidInputException">The files have faults. It lists them all, each with its file and line.</exception>
    public static ReadResult Read(InputFile network, ReadOptions? options = null)
    {
        options ??= new ReadOptions();
        if (options.Rate is { } rate && !(rate > 0 && double.IsFinite(rate)))
        {
            throw new InvalidInputException("rate", $"the rate is {rate}. It must be above 0.");
        }

        var findings = new Findings();
        var plant = new Draft(findings, options);
        var format = ReadInto(plant, network, KnownFormats.All);
        var nodeFile = network;
        foreach (var table in options.Tables)
        {
            var hadNodes = plant.Network.Nodes.Count > 0;
            ReadInto(plant, table, KnownFormats.Tables);
            nodeFile = !hadNodes && plant.Network.Nodes.Count > 0 ? table : nodeFile;
        }

        findings.FileName = network.Name;
        NetworkFinish.Apply(plant, network.Name);
        var traffic = options.Demands is { } demands ? ReadDemands(plant, demands) : plant;
        if (findings.HasUnreadFile)
        {
            findings.ThrowIfAny();
        }

        Traffic.Apply(traffic, plant);
        var faults = InstanceValidator.Validate(plant.Instance, Path.GetFileName(network.Name), Path.GetFileName(nodeFile.Name));
        findings.AddAll(plant.Locate(faults, network.Name));
        findings.ThrowIfAny();
        return new ReadResult(plant.Instance, format, findings.Notes());
    }

    private static Draft ReadDemands(Draft plant, InputFile file)
    {
        var (findings, own) = (plant.Findings, plant.Instance.Demands.Count);
        findings.DropTrafficNotes();
        if (own > 0)
        {
            findings.Note($"its own demands ({own:N0}) are replaced by those of {file.Name}");
        }

        var traffic = new Draft(findings, plant.Options, plant);
        ReadInto(traffic, file, KnownFormats.All);
        traffic.OneWay ??= plant.IsNative && plant.Instance.OneWay ? true : null;
        if (traffic.Instance.Demands.Count == 0 && !findings.HasErrors)
        {
            findings.Fail(file.Name, "the file holds no demands.");
        }
        else if (traffic.Network.Links.Count > 0)
        {
            findings.Note("only its demands are used, not its network");
        }

        return traffic;
    }

    /// <summary>
    /// Adds a file's content to the draft and returns its format. A file that cannot be read at all does not hide the next one's faults.
    /// </summary>
    private static string ReadInto(Draft draft, InputFile file, IReadOnlyList<IFormat> formats)
    {
        draft.Findings.FileName = file.Name;
        try
        {
            using var source = new Source(file, draft.Options.Encoding, draft.Findings);
            var format = formats.FirstOrDefault(format => format.Recognises(source)) ?? throw KnownFormats.Unknown(source, formats);
            format.Read(source, draft);
            return format.Name;
        }
        catch (InvalidInputException unreadable)
        {
            draft.Findings.GiveUpFile(unreadable.Errors);
            return "";
        }
    }
}
