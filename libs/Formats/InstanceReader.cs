using System.Text;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>An instance, the name of its file's format, and all that the reader inferred, dropped or could not honour.</summary>
public sealed record ReadResult(Instance Instance, string Format, IReadOnlyList<string> Notes);

/// <summary>Reads instances from files.</summary>
public static class InstanceReader
{
    /// <summary>Reads a valid instance.</summary>
    /// <exception cref="InvalidInputException">The file has faults.</exception>
    public static ReadResult Read(InputFile network)
    {
        var instance = Instance.Parser.ParseJson(Encoding.UTF8.GetString(network.Content.Span));
        InvalidInputException.ThrowIfAny(InstanceValidator.Validate(instance, network.Name));
        return new ReadResult(instance, "Waveplan JSON", []);
    }
}
