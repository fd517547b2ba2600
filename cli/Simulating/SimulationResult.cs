using System.Text.Json;
using System.Text.Json.Nodes;
using Waveplan.Core;
using Waveplan.Provisioning;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary>The points of one call, as a table, JSON or CSV.</summary>
/// <param name="Name">The network's.</param>
/// <param name="Setting">One of the simulations, for what they all have in common.</param>
/// <param name="Points">Policy after policy, each at every load.</param>
internal sealed record SimulationResult(string Name, Simulation Setting, IReadOnlyList<SimulationPoint> Points)
{
    private static readonly (Reason Reason, string Words, string Column)[] Reasons =
    [
        (Reason.NoSpectrum, "no spectrum", "noSpectrum"),
        (Reason.NoRoute, "no route", "noRoute"),
        (Reason.NoDisjointRoute, "no disjoint route", "noDisjointRoute"),
        (Reason.SearchStopped, "search stopped", "searchStopped"),
    ];

    public string Title => $"{Name}: {(Setting.Scheme == Scheme.None ? "no" : SchemeName)} protection"
        + $"{(Setting.NodeFailures ? ", node failures" : "")}, {(Setting.Instance.OneWay ? "one-way" : "duplex")}";

    private string SchemeName => Setting.Scheme.ToString().ToLowerInvariant();

    /// <summary>A header and a row for each point, for people to read.</summary>
    public List<string[]> Table() =>
    [
        ["Policy", "Load", "Counted", "Blocking", "95 % interval", "Moved backups", "Requests/s", "Blocked for"],
        .. Points.Select(point => (string[])
        [
            point.Policy, $"{point.Load:0.######}", $"{point.Counted:N0}", point.Blocking is { } blocking ? $"{Percent(blocking)} %" : "-",
            point.Interval is var (low, high) ? $"{Percent(low)} to {Percent(high)}" : "-", $"{point.MovedBackups:N0}",
            $"{point.Requests / point.Seconds:N0}",
            string.Join(", ", Reasons.Where(each => point.BlockedBy.ContainsKey(each.Reason))
                .Select(each => $"{each.Words} {point.BlockedBy[each.Reason]:N0}")),
        ]),
    ];

    public string ToJson() => new JsonObject
    {
        ["name"] = Name,
        ["scheme"] = SchemeName,
        ["oneWay"] = Setting.Instance.OneWay,
        ["nodeFailures"] = Setting.NodeFailures,
        ["seed"] = Setting.Seed,
        ["points"] = new JsonArray([.. Points.Select(point => new JsonObject(Fields(point))
        {
            ["blockedBy"] = new JsonObject(point.BlockedBy.Select(entry => Field(entry.Key.WireName(), entry.Value))),
        })]),
    }.ToJsonString(new JsonSerializerOptions { WriteIndented = true });

    /// <summary>No cell holds a user's text, so none needs quotes.</summary>
    public string ToCsv()
    {
        var rows = Points.Select(point =>
            Fields(point).Concat(Reasons.Select(each => Field(each.Column, point.BlockedBy.GetValueOrDefault(each.Reason))))).ToList();
        var lines = rows.Select(row => row.Select(field => $"{field.Value}")).Prepend(rows[0].Select(field => field.Key));
        return string.Join('\n', lines.Select(cells => string.Join(',', cells)));
    }

    private static KeyValuePair<string, JsonNode?>[] Fields(SimulationPoint point) =>
    [
        Field("policy", point.Policy), Field("load", point.Load), Field("requests", point.Requests), Field("counted", point.Counted),
        Field("blocked", point.Blocked), Field("blocking", point.Blocking), Field("low", point.Interval?.Low),
        Field("high", point.Interval?.High),
        Field("movedBackups", point.MovedBackups), Field("seconds", Math.Round(point.Seconds, 4)),
    ];

    private static KeyValuePair<string, JsonNode?> Field(string name, JsonNode? value) => new(name, value);

    private static string Percent(double share) => share is > 0 and < 1e-4 ? $"{100 * share:0.000000}" : $"{100 * share:0.000}";
}
