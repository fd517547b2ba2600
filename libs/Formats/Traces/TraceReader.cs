using System.Globalization;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>One row of a trace: a request that arrives at a time and, if it is served, leaves after its holding time.</summary>
internal sealed record TraceRequest(string Id, double Arrival, double Holding, string Source, string Target);

/// <summary>Reads a table with the columns id, arrival, holding, source and target, as leniently as any other table.</summary>
internal sealed class TraceReader(TableRows rows, Draft draft)
{
    private static readonly Column[] Columns = [Column.Id, Column.Arrival, Column.Holding, Column.Source, Column.Target];

    private readonly HashSet<string> nodes = [.. draft.Network.Nodes.Select(node => node.Id)];
    private readonly Dictionary<string, (double Leaves, int Line)> lastUse = [];
    private readonly List<TraceRequest> requests = [];

    /// <summary>One or more requests, in the order of their arrival. An id comes back only after its last request has left.</summary>
    /// <param name="file">The trace.</param>
    /// <param name="network">Whose nodes the requests must name.</param>
    /// <param name="note">Hears what was inferred or left unread.</param>
    /// <param name="encoding">The code page of text that is not Unicode.</param>
    /// <exception cref="InvalidInputException">Each fault, with its line.</exception>
    public static IReadOnlyList<TraceRequest> Read(InputFile file, Network network, Action<string> note, string? encoding = null)
    {
        var findings = new Findings { FileName = file.Name };
        using var source = new Source(file, encoding, findings);
        if (source.Sheets is not [{ Header: { } header } sheet] || !Columns.All(header.Has))
        {
            var where = source.Sheets is [{ Header.Row: var row } only] ? only.Origin.Where(row.Number, "") : file.Name;
            throw new InvalidInputException(where, "a trace is one table with the columns id,arrival,holding,source,target.");
        }

        var draft = new Draft(findings, new ReadOptions()) { Instance = new Instance { Network = network } };
        var rows = new TableRows(sheet, header, draft);
        var reader = new TraceReader(rows, draft);
        rows.ForEach(reader.ReadRequest);
        findings.ThrowIfAny();
        findings.Notes().ForEach(note);
        return reader.requests.Count > 0 ? reader.requests : throw new InvalidInputException(file.Name, "the trace has no requests.");
    }

    private void ReadRequest()
    {
        var (id, arrival, holding) = (rows.Text(Column.Id), Time(Column.Arrival, "arrival"), Time(Column.Holding, "holding"));
        var (source, target) = (Node(Column.Source, "source"), Node(Column.Target, "target"));
        if (source is not null && source == target)
        {
            Fail($"the request starts and ends at {Findings.Quote(source)}.");
        }

        if (requests is [.., var previous] && arrival < previous.Arrival)
        {
            Fail($"the arrival {arrival} is before the one above it, {previous.Arrival}. Sort the trace by arrival.");
        }
        else if (lastUse.TryGetValue(id, out var last) && arrival < last.Leaves)
        {
            Fail($"the id {Findings.Quote(id)} is still in use by the request in line {last.Line}.");
        }

        if (id.Length == 0)
        {
            Fail("the request has no id.");
        }
        else if ((arrival, holding, source, target) is ({ } arrives, { } holds, { } from, { } to))
        {
            lastUse[id] = (arrives + holds, rows.Place.Position);
            requests.Add(new TraceRequest(id, arrives, holds, from, to));
        }
    }

    /// <summary>A time has no marks between thousands, so a comma in it is a decimal comma.</summary>
    private double? Time(Column column, string what)
    {
        var text = rows.Text(column);
        if (double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var time)
            && time is >= 0 and <= 1e300)
        {
            return time;
        }

        Fail($"{what} is {Findings.Quote(text)}. It must be a number, 0 or more.");
        return null;
    }

    /// <summary>The network's own string, so that a long trace holds no copies.</summary>
    private string? Node(Column column, string what)
    {
        var name = rows.Text(column);
        if (nodes.TryGetValue(draft.Names.Node(name), out var id))
        {
            return id;
        }

        Fail(name.Length == 0 ? $"the request has no {what}."
            : $"no node {Findings.Quote(name)} in the network.{Spelling.Suggest(name, nodes)}");
        return null;
    }

    private void Fail(string message) => draft.Fail(rows.Place, message);
}
