using System.Globalization;
using System.Text.Json.Nodes;
using Waveplan.Core;

namespace Waveplan.RwaDynamic;

/// <summary>The words and small shapes that recur in TAPI 2.1.3.</summary>
internal static class TapiJson
{
    public const string Layer = "PHOTONIC_MEDIA";
    public const string Qualifier = "tapi-photonic-media:PHOTONIC_LAYER_QUALIFIER_NMC";
    public const string Sips = "service-interface-point";
    public const string Services = "connectivity-service";

    public static JsonArray ToYangList(this IEnumerable<JsonNode> items) => [.. items];

    public static JsonArray ToLeafList(this IEnumerable<string> values) => [.. values.Select(value => (JsonNode)value)];

    /// <summary>A list of one entry, whose leaves are all text.</summary>
    public static JsonArray One(params (string Leaf, string Value)[] leaves) => [Entry(leaves)];

    public static JsonObject Entry(params (string Leaf, string Value)[] leaves) =>
        new(leaves.Select(leaf => KeyValuePair.Create(leaf.Leaf, (JsonNode?)leaf.Value)));

    public static JsonArray LocalName(string name) => One(("value-name", "local-name"), ("value", name));

    public static string OperationalState(bool isDown) => isDown ? "DISABLED" : "ENABLED";

    /// <summary>The band of a run of wavelengths, in MHz.</summary>
    public static JsonObject Band(int first, int last) => new()
    {
        ["lower-frequency"] = ItuGrid.LowerMhz(first).ToString(CultureInfo.InvariantCulture),
        ["upper-frequency"] = ItuGrid.UpperMhz(last).ToString(CultureInfo.InvariantCulture),
        ["frequency-constraint"] = Entry(("grid-type", "DWDM"), ("adjustment-granularity", "G_50GHZ")),
    };

    /// <summary>The fewest bands that cover these wavelengths.</summary>
    public static JsonArray Bands(IEnumerable<int> wavelengths) => wavelengths.Distinct().Order().Index()
        .GroupBy(entry => entry.Item - entry.Index, entry => entry.Item).Select(run => Band(run.First(), run.Last())).ToYangList();
}
