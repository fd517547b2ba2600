using System.Globalization;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>One row of a trace: a request that arrives at a time and, if it is served, leaves after its holding time.</summary>
internal sealed record TraceRequest(string Id, double Arrival, double Holding, string Source, string Target);

/// <summary>Reads a table with the columns id, arrival, holding, source and target, in any order.</summary>
internal sealed class TraceReader
{
    private static readonly string[] Columns = ["id", "arrival", "holding", "source", "target"];

    private readonly Sheet sheet;
    private readonly Findings findings;
    private readonly HashSet<string>? nodes;
    private readonly Dictionary<string, (double Leaves, int Line)> lastUse = [];
    private readonly List<TraceRequest> requests = [];
    private int[] columns = [];

    private TraceReader(Sheet sheet, Findings findings, Network? network) =>
        (this.sheet, this.findings, nodes) = (sheet, findings, network?.Nodes.Select(node => node.Id).ToHashSet());

    /// <summary>One or more requests, in the order of their arrival. An id comes back only after its last request has left.</summary>
    /// <param name="file">The trace.</param>
    /// <param name="network">Whose nodes the requests must name; null where someone else checks that.</param>
    /// <param name="encoding">The code page of text that is not Unicode.</param>
    /// <exception cref="InvalidInputException">Each fault, with its line.</exception>
    public static IReadOnlyList<TraceRequest> Read(InputFile file, Network? network, string? encoding = null)
    {
        var findings = new Findings { FileName = file.Name };
        using var source = new Source(file, encoding, findings);
        if (source.Sheets is not [var sheet])
        {
            throw new InvalidInputException(file.Name, $"a trace is one table with the columns {string.Join(',', Columns)}.");
        }

        var reader = new TraceReader(sheet, findings, network);
        reader.ReadRows();
        findings.ThrowIfAny();
        return reader.requests.Count > 0 ? reader.requests : throw new InvalidInputException(file.Name, "the trace has no requests.");
    }

    private void ReadRows()
    {
        foreach (var row in sheet.Rows)
        {
            if (columns.Length == 0)
            {
                ReadHeader(row);
            }
            else if (row.Cells.Length > Columns.Length)
            {
                Fail(row, $"the row has {row.Cells.Length} cells, and the header {Columns.Length}.");
            }
            else
            {
                ReadRequest(row);
            }
        }
    }

    private void ReadHeader(Row row)
    {
        var names = Array.ConvertAll(row.Cells, ColumnNames.Plain);
        columns = Array.ConvertAll(Columns, column => Array.IndexOf(names, column));
        if (columns.Contains(-1) || names.Length != Columns.Length)
        {
            throw new InvalidInputException(
                $"{sheet.Origin.At(row.Number)}",
                $"the header is {Findings.Quote(string.Join(',', row.Cells))}. "
                + $"A trace has exactly the columns {string.Join(',', Columns)}.");
        }
    }

    private void ReadRequest(Row row)
    {
        var (id, arrival, holding) = (row[columns[0]], Time(row, 1), Time(row, 2));
        var (source, target) = (Node(row, 3), Node(row, 4));
        if (source is not null && source == target)
        {
            Fail(row, $"the request starts and ends at {Findings.Quote(source)}.");
        }

        if (requests is [.., var previous] && arrival < previous.Arrival)
        {
            Fail(row, $"the arrival {arrival} is before the one above it, {previous.Arrival}. Sort the trace by arrival.");
        }
        else if (lastUse.TryGetValue(id, out var last) && arrival < last.Leaves)
        {
            Fail(row, $"the id {Findings.Quote(id)} is still in use by the request in line {last.Line}.");
        }

        if (id.Length == 0)
        {
            Fail(row, "the request has no id.");
        }
        else if ((arrival, holding, source, target) is ({ } arrives, { } holds, { } from, { } to))
        {
            lastUse[id] = (arrives + holds, row.Number);
            requests.Add(new TraceRequest(id, arrives, holds, from, to));
        }
    }

    /// <summary>A time has no marks between thousands, so a comma in it is a decimal comma.</summary>
    private double? Time(Row row, int column)
    {
        var text = row[columns[column]];
        if (double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var time)
            && time is >= 0 and <= 1e300)
        {
            return time;
        }

        Fail(row, $"{Columns[column]} is {Findings.Quote(text)}. It must be a number, 0 or more.");
        return null;
    }

    private string? Node(Row row, int column)
    {
        var (id, known) = (row[columns[column]], (string?)null);
        if (id.Length > 0 && (nodes is null || nodes.TryGetValue(id, out known)))
        {
            return known ?? id;
        }

        Fail(row, id.Length == 0 ? $"the request has no {Columns[column]}."
            : $"no node {Findings.Quote(id)} in the network.{Spelling.Suggest(id, nodes ?? [])}");
        return null;
    }

    private void Fail(Row row, string message) => findings.Fail($"{sheet.Origin.At(row.Number)}", message);
}
