namespace Waveplan.Formats;

/// <summary>The row that names a table's columns, or the nodes of a traffic matrix.</summary>
internal sealed class Header
{
    public const string Advice = "A table needs a header row: source and target (or from and to) for links and demands, "
        + "node with latitude and longitude for nodes, or risk group and link.";

    /// <summary>How many title rows may stand above a header.</summary>
    private const int MostRowsAbove = 30;

    private readonly (Column Column, double Km)[] columns;
    private readonly int[] indexOf = new int[Enum.GetValues<Column>().Length];

    private Header(Row row, bool isMatrix = false)
    {
        (Row, IsMatrix) = (row, isMatrix);
        columns = isMatrix ? [] : [.. row.Cells.Select(ColumnNames.Parse)];

        if (columns.Count(column => column.Column == Column.Length) > 1
            && Array.FindIndex(row.Cells, ColumnNames.IsWeight) is >= 0 and var weight)
        {
            columns[weight] = default;
        }

        Array.Fill(indexOf, -1);
        for (var i = columns.Length - 1; i >= 0; i--)
        {
            indexOf[(int)columns[i].Column] = i;
        }
    }

    public Row Row { get; }

    public bool IsMatrix { get; }

    public bool HasEnds => Has(Column.Source) && Has(Column.Target);

    /// <summary>The first such column, or -1.</summary>
    public int this[Column column] => indexOf[(int)column];

    /// <summary>The first row of a sheet that is a header.</summary>
    public static Header? Find(IEnumerable<Row> rows)
    {
        var top = rows.Take(MostRowsAbove + 2).ToList();
        for (var i = 0; i < Math.Min(top.Count, MostRowsAbove); i++)
        {
            var below = top.Skip(i + 1).Take(2).ToList();
            if (TrafficMatrix.StartsAt(top[i], below, isFirst: i == 0))
            {
                return new Header(top[i], isMatrix: true);
            }

            if (Of(top[i]) is { } header && !header.MayBeData(top.Take(i), top.Skip(i + 1)))
            {
                // A title such as "Sites" may stand above the real header.
                return header.HasEnds ? header : below.Select(Of).FirstOrDefault(next => next?.Row.Cells.Length > top[i].Cells.Length
                    && next.columns.Count(IsKnown) > header.columns.Count(IsKnown) && !next.MayBeData([], top.Skip(i + 2))) ?? header;
            }
        }

        return null;
    }

    /// <summary>The row as the header of a list, if it has the columns that some kind of table needs.</summary>
    public static Header? Of(Row row)
    {
        var header = new Header(row);
        var hasId = header.Has(Column.Id) || header.Has(Column.Name);
        var isNodes = (hasId || header.Has(Column.Node))
            && (header.Has(Column.Latitude) || header.Has(Column.X) || header.Has(Column.Converter)
                || header.columns.All(column => column.Column is Column.Node or Column.Id or Column.Name));
        var isGroups = header.Has(Column.Link) && (hasId || header.Has(Column.RiskGroup));
        return header.HasEnds || isNodes || isGroups ? header : null;
    }

    public bool Has(Column column) => this[column] >= 0;

    public Column Meaning(int index) => columns[index].Column;

    /// <summary>The kilometres in the unit of a column of lengths.</summary>
    public double Kilometres(Column column) => columns[this[column]].Km;

    private static bool IsKnown((Column Column, double Km) column) => column.Column != Column.Unknown;

    /// <summary>Whether a row such as <c>A,B,80</c> is a link between nodes that happen to be named like columns.</summary>
    private bool MayBeData(IEnumerable<Row> above, IEnumerable<Row> below)
    {
        if (!HasEnds)
        {
            return false;
        }

        var (source, target) = (Row[this[Column.Source]], Row[this[Column.Target]]);
        var isTerse = source.Length == 1 || target.Length == 1;
        var namesNodes = isTerse || char.IsDigit(source[^1]) || ColumnNames.Plain(source) is "nodea" or "sitea" or "citya" or "routera";
        var othersAreKnown = columns.Any(column => column.Column is not (Column.Unknown or Column.Source or Column.Target));
        return namesNodes && !othersAreKnown && (isTerse && !char.IsLower(source[0]) && source + target != "AZ"
            || Row.Cells.Any(cell => cell is [>= '0' and <= '9', ..])
            || above.Concat(below).Any(row => row.Cells.Contains(source) || row.Cells.Contains(target)));
    }
}
