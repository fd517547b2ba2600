using System.Globalization;
using System.Text;
using CsvHelper;
using SpreadCheetah;
using SpreadCheetah.Worksheets;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>A verified plan as a table with one row for each lightpath. No name in it can run as a formula.</summary>
internal static class PlanTable
{
    private const string Between = "; ";
    private const string NeedQuotes = ",;\"\r\n\t";
    private const int LongestExcelCell = 32_767;
    private const int ColumnWidth = 20;

    private static readonly string[] RouteColumns = ["wavelength", "frequency_thz", "hops", "km", "nodes", "links"];

    /// <summary>UTF-8 with a byte-order mark, without which Excel misreads names beyond ASCII.</summary>
    public static void WriteCsv(Plan plan, Stream output)
    {
        using var csv = new CsvWriter(new StreamWriter(output, Encoding.UTF8, leaveOpen: true), CultureInfo.InvariantCulture);
        foreach (var row in Lightpaths(plan))
        {
            foreach (var cell in row)
            {
                // A spreadsheet that parts cells at semicolons must not find a formula after one either.
                var text = cell is string names ? string.Join(Between, names.Split(Between).Select(SpreadsheetText.Guard)) : $"{cell}";
                csv.WriteField(text, shouldQuote: text.Any(NeedQuotes.Contains) || text.Trim() != text);
            }

            csv.NextRecord();
        }
    }

    /// <summary>A sheet of lightpaths, and one of unserved demands if there are any.</summary>
    public static void WriteExcel(Plan plan, Stream output) => WriteExcelAsync(plan, output).GetAwaiter().GetResult();

    private static async Task WriteExcelAsync(Plan plan, Stream output)
    {
        await using var workbook = await Spreadsheet.CreateNewAsync(output);
        await AddSheetAsync(workbook, "Lightpaths", Lightpaths(plan));
        if (plan.Unserved.Count > 0)
        {
            await AddSheetAsync(workbook, "Unserved",
                plan.Unserved.Select(entry => new object?[] { entry.Demand, entry.Count, entry.Reason.WireName(), entry.Detail })
                .Prepend(["demand", "count", "reason", "detail"]));
        }

        await workbook.FinishAsync();
    }

    private static async Task AddSheetAsync(Spreadsheet workbook, string name, IEnumerable<object?[]> rows)
    {
        var layout = new WorksheetOptions { FrozenRows = 1 };
        for (var column = rows.First().Length; column > 0; column--)
        {
            layout.Column(column).Width = ColumnWidth;
        }

        await workbook.StartWorksheetAsync(name, layout);
        foreach (var row in rows)
        {
            await workbook.AddRowAsync(Array.ConvertAll(row, cell => cell switch
            {
                int whole => new DataCell(whole),
                double number => new DataCell(number),
                string { Length: > LongestExcelCell } text => new DataCell($"{text.AsSpan(0, LongestExcelCell - 3)}..."),
                _ => new DataCell(cell as string),
            }));
        }
    }

    /// <summary>The header, then the rows. A live domain's export also has each connection's state and detour.</summary>
    private static IEnumerable<object?[]> Lightpaths(Plan plan)
    {
        var links = plan.Instance.Network.Links.ToDictionary(link => link.Id);
        var (hasBackups, isLive) = (plan.Task?.Protect is not null, plan.Live is not null);
        var backupColumns = hasBackups ? RouteColumns.Select(column => $"backup_{column}") : [];
        var liveColumns = isLive ? RouteColumns.Select(column => $"detour_{column}").Prepend("state") : [];
        yield return ["lightpath", "demand", "source", "target", .. RouteColumns, .. backupColumns, .. liveColumns];
        foreach (var (index, lightpath) in plan.Lightpaths.Index())
        {
            var (working, backup) = (lightpath.Working, hasBackups ? Cells(lightpath.Backup, links) : []);
            object?[] live = isLive ? [lightpath.State.WireName(), .. Cells(lightpath.Detour, links)] : [];
            yield return [index + 1, lightpath.Demand, working.Nodes[0], working.Nodes[^1], .. Cells(working, links), .. backup, .. live];
        }
    }

    /// <summary>A route that changes its wavelength lists one for each link.</summary>
    private static object?[] Cells(Route? route, Dictionary<string, Link> links)
    {
        if (route is null)
        {
            return new object?[RouteColumns.Length];
        }

        var isContinuous = !route.ConversionNodes().Any();
        return
        [
            isContinuous ? route.Wavelengths[0] : string.Join(Between, route.Wavelengths),
            isContinuous ? ItuGrid.CentreThz(route.Wavelengths[0]) : string.Join(Between, route.Wavelengths.Select(ItuGrid.CentreThz)),
            route.Links.Count,
            route.Links.All(id => links[id].HasLengthKm) ? Math.Round(route.Links.Sum(id => links[id].LengthKm), 3) : null,
            string.Join(Between, route.Nodes),
            string.Join(Between, route.Links),
        ];
    }
}
