using System.Globalization;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>
/// Rows of two nodes and perhaps a length, with no header but perhaps the counts of nodes and links.
/// In a file of demands the third cell is a count, and a bare square of numbers is a traffic matrix.
/// </summary>
internal sealed class EdgeListFormat : IFormat
{
    private const int SampledRows = 20;

    public string Name => "edge list";

    public bool Recognises(Source source)
    {
        var sample = source.Sheets is [var sheet] ? sheet.Rows.Take(SampledRows).Where(row => !IsCount(row)).ToList() : [];
        var edges = sample.Count(row => row.Cells.Length == 2 || (row.Cells.Length > 2 && CellNumbers.IsNumber(row[2])));
        var isJustWords = sample is [{ Cells.Length: 2 } only] && source.Sheets[0].Delimiter == ' ' && !only[0].Any(char.IsDigit);
        return edges * 2 > sample.Count && !isJustWords;
    }

    public void Read(Source source, Draft draft)
    {
        var sheet = source.Sheets[0];
        if (draft.Plant is { } plant && TrafficMatrix.IsBare(sheet, plant.Network.Nodes.Count))
        {
            TrafficMatrix.ReadBare(sheet, [.. plant.Network.Nodes.Select(node => node.Id)], draft);
            return;
        }

        var counts = Counts(sheet, draft.IsForDemands);
        var numbers = new CellNumbers(sheet, draft);
        var (rows, width) = (0, 0);
        foreach (var row in sheet.Rows.Skip(counts.Rows))
        {
            rows++;
            var place = sheet.Origin.At(row.Number);
            if (row.Cells.Length is < 2 or > 3 || (rows == 1 && IsUnknownHeader(row, sheet, draft)))
            {
                var line = Findings.Quote(string.Join(sheet.Delimiter ?? ' ', row.Cells));
                draft.Fail(place, rows == 1
                    ? $"{line} is neither a known header nor a link. {Header.Advice}" : $"{line} is not two nodes and perhaps a number.");
                continue;
            }

            width = Math.Max(width, row.Cells.Length);
            ReadRow(row, place, numbers, draft);
        }

        var third = width < 3 ? "" : !draft.IsForDemands ? ", km" : draft.Options.Rate is null ? ", count" : ", volume";
        draft.Note($"there is no header row, so the columns were taken as source, target{third}");
        if (!draft.IsForDemands)
        {
            FibrePairs.FoldIfListedTwice(draft);
            AddNumberedNodes(counts, rows, sheet.Origin.At(sheet.Rows.First().Number), draft);
        }
    }

    /// <summary>Whether a first row has a word for its number, or two words that no link touches.</summary>
    private static bool IsUnknownHeader(Row first, Sheet sheet, Draft draft) => first.Cells.Length > 2
        ? first[2].Any(char.IsLetter) && !first[2].Any(char.IsDigit)
        : !draft.IsForDemands && first.Cells.All(cell => cell.Length > 1 && !CellNumbers.IsNumber(cell)) && sheet.Rows.Skip(1).Any()
          && !sheet.Rows.Skip(1).Take(Limits.Links).Any(row => row.Cells.Contains(first[0]) || row.Cells.Contains(first[1]));

    private static void ReadRow(Row row, Place place, CellNumbers numbers, Draft draft)
    {
        if (draft.IsForDemands)
        {
            var demand = new Demand { Source = row[0], Target = row[1] };
            draft.Add(demand, place, draft.Options.Rate is null ? null : numbers.Read(row, 2, "the volume"));
            if (draft.Options.Rate is null && numbers.Whole(row, 2, "the count") is { } count)
            {
                demand.Count = count;
            }
        }
        else
        {
            draft.Add(new Link { Source = row[0], Target = row[1] }.Measuring(numbers.Length(row, 2, "the length")), place);
        }
    }

    /// <summary>
    /// The counts above the list, on one row or on two. Two numbers are counts if the rows below are wider or bear them out.
    /// </summary>
    private static (int Rows, int? Nodes, int? Links) Counts(Sheet sheet, bool ofDemands)
    {
        var top = sheet.Rows.Take(3).ToList();
        if (top.TakeWhile(IsCount).Take(2).Select(row => Whole(row[0])).ToList() is [var first, ..] single)
        {
            return (single.Count, first, single.Count == 2 ? single[1] : null);
        }

        if (!ofDemands && top is [{ Cells.Length: 2 } head, var next, ..] && Whole(head[0]) is { } nodes && Whole(head[1]) is { } links
            && (next.Cells.Length > 2
                || (sheet.Rows.Count() - 1 == links && sheet.Rows.Skip(1).SelectMany(row => row.Cells).Distinct().Count() == nodes)))
        {
            return (1, nodes, links);
        }

        return default;
    }

    /// <summary>Numbered nodes come in the order of their numbers, and a count in the header adds those that have no link.</summary>
    private static void AddNumberedNodes((int Rows, int? Nodes, int? Links) counts, int rows, Place head, Draft draft)
    {
        var links = draft.Network.Links;
        if (counts.Links is { } promised && promised != rows && promised != links.Count && promised != 2 * rows)
        {
            draft.Fail(head, $"the header promises {promised.Of("link")}, but the list has {rows:N0}.");
        }

        var names = links.SelectMany(link => new[] { link.Source, link.Target }).ToHashSet();
        if (names.Count > counts.Nodes)
        {
            draft.Fail(head, $"the header promises {counts.Nodes.GetValueOrDefault().Of("node")}, but the links name {names.Count:N0}.");
        }

        if (names.Count == 0 || names.Any(name => $"{Whole(name)}" != name || name.Length == 0))
        {
            return;
        }

        var numbers = names.Select(Whole).OfType<int>().Order().ToList();
        var start = Math.Min(numbers[0], 1);
        foreach (var number in counts.Nodes is { } all && numbers[^1] - start < all ? Enumerable.Range(start, all) : numbers)
        {
            draft.Add(new Node { Id = $"{number}" }, head);
        }
    }

    private static bool IsCount(Row row) => row.Cells is [var only] && Whole(only) is not null;

    private static int? Whole(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value) ? value : null;
}
