using System.Text.Json;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary>Domains, connections and events in words.</summary>
internal static class LiveText
{
    public static string Word<T>(T value) where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static void Print(Domain domain)
    {
        Terminal.Result($"Domain {domain.Id}");
        Terminal.Result(
            "Policy", domain.Policy + string.Concat(domain.Parameters.Select(parameter => $", {parameter.Key}={parameter.Value}")));
        Terminal.Result("Default scheme", $"{Word(domain.Scheme)}; each connection keeps its own, which connection list shows");
        Terminal.Result("Backups cover", $"the loss of a link{(domain.NodeFailures ? ", node" : "")} or risk group");
        Terminal.Result("Connections", $"{domain.ConnectionCount:N0} ({domain.NoBackupCount:N0} asked for no backup, "
            + $"{domain.UnprotectedCount:N0} unprotected, {domain.DownCount:N0} down)");
        Terminal.Result(
            "Failures", domain.Failures.Count == 0 ? "none" : string.Join(", ", domain.Failures.Select(failure => failure.Describe())));
        Terminal.Result("Last event", $"{domain.Sequence}");
    }

    public static void Print(Connection connection)
    {
        Terminal.Result($"Connection {connection.Id}: {connection.Source} to {connection.Target}, {Word(connection.State)}");
        Terminal.Result("Scheme", Word(connection.Scheme));
        (string Label, TunedRoute? Route)[] routes =
            [("Working", connection.Working), ("Detour", connection.Detour), ("Backup", connection.Backup)];
        foreach (var (label, route) in routes)
        {
            if (route is not null)
            {
                Terminal.Result(label, Describe(route));
            }
        }
    }

    public static string Line(DomainEvent change) =>
        $"{change.Sequence,8}  {change.Time.ToDateTime():yyyy-MM-dd HH:mm:ss.fff}Z  {Word(change.Kind),-16}"
        + (change.Connection?.Id ?? change.Failure?.Describe());

    /// <summary>Prints rows in columns, the first row being their titles.</summary>
    public static void Table(IEnumerable<object[]> rows)
    {
        var cells = rows.Select(row => Array.ConvertAll(row, cell => Terminal.Printable($"{cell}"))).ToList();
        var widths = cells[0].Select((_, column) => cells.Max(row => row[column].Length)).ToList();
        cells.ForEach(row => Terminal.Result(string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd()));
    }

    private static string Describe(TunedRoute route)
    {
        var tuning = route.Wavelengths
            .Zip(route.FrequenciesThz, (wavelength, frequency) => $"{wavelength} ({frequency:0.00} THz)").ToList();
        return $"{string.Join(" - ", route.Nodes)} over {string.Join(", ", route.Links)}, "
            + (tuning.Distinct().Count() == 1 ? $"wavelength {tuning[0]}" : $"wavelengths {string.Join(", ", tuning)}");
    }
}
