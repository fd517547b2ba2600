using System.Text;
using Waveplan.Core;
using Waveplan.Formats;
using Waveplan.V1;

namespace Waveplan.Topology;

/// <summary>Reads uploaded files as the command line reads its own.</summary>
internal static class Importer
{
    /// <exception cref="InvalidInputException">The files or the options have faults.</exception>
    public static ImportInstanceResponse Read(ImportInstanceRequest request)
    {
        if (request is { HasWavelengths: true, Wavelengths: < 1 or > Limits.Wavelengths })
        {
            throw new InvalidInputException("wavelengths", $"give from 1 to {Limits.Wavelengths} wavelengths.");
        }

        if (request is { IpLinks: true, OneWay: true })
        {
            throw new InvalidInputException("oneWay", "IP links are always duplex.");
        }

        var read = InstanceReader.Read(ToInput(request.File, "file"), new ReadOptions
        {
            Demands = request.Demands is null ? null : ToInput(request.Demands, "demands"),
            Tables = [.. request.Tables.Select((table, i) => ToInput(table, $"tables[{i}]"))],
            Rate = request.HasRate ? request.Rate : null,
            Direction = !request.HasOneWay ? Direction.AsFiled : request.OneWay ? Direction.OneWay : Direction.Duplex,
            Wavelengths = request.HasWavelengths ? request.Wavelengths : null,
            Encoding = request.Encoding.Length > 0 ? request.Encoding : null,
            IpLinks = request.IpLinks,
        });
        return new ImportInstanceResponse { Instance = read.Instance, Format = read.Format, Notes = { read.Notes } };
    }

    private static InputFile ToInput(SourceFile? file, string field) => file is null or { BodyCase: SourceFile.BodyOneofCase.None }
        ? throw new InvalidInputException(field, "give the file's content, or its text.")
        : new InputFile(file.Name.Length > 0 ? file.Name : field, file.HasText ? Encoding.UTF8.GetBytes(file.Text) : file.Content.Memory);
}
