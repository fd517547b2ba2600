using Waveplan.Core;

namespace Waveplan.Formats;

/// <summary>The formats, in the order in which they are tried: those with the surest marks first.</summary>
internal static class KnownFormats
{
    public static IReadOnlyList<IFormat> All { get; } =
    [
        new IetfNetworkFormat(),
        new GnpyNetworkFormat(),
        new GnpyServicesFormat(),
        new NodeLinkFormat(),
        new TapiFormat(),
        new NativeFormat(),
        new GraphMlFormat(),
        new SndlibXmlFormat(),
        new Net2PlanFormat(),
        new GnpyWorkbookFormat(),
        new SndlibNativeFormat(),
        new GmlFormat(),
        new MinRwaFormat(),
        new TableFormat(),
        new EdgeListFormat(),
    ];

    public static IReadOnlyList<IFormat> Tables { get; } = [new TableFormat()];

    public static InvalidInputException Unknown(Source source, IReadOnlyList<IFormat> tried) => new(source.Name,
        source.IsWorkbook || tried == Tables ? $"no table was found. {Header.Advice}"
        : source.IsPlainText ? $"the format is not known, and no table was found. {Header.Advice}"
        : $"the format is not known. These are: {string.Join(", ", tried.Select(format => format.Name))}.");
}
