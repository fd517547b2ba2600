using System.Net;
using System.Text;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using Waveplan.Provisioning;

namespace Waveplan.Cli;

/// <summary>Blocking against load: a line for each policy, with a bar for each confidence interval.</summary>
internal static class BlockingPlot
{
    /// <summary>Okabe and Ito's colours, and a shape for each, so that the lines can be told apart without colour too.</summary>
    private static readonly (string Colour, MarkerType Marker)[] Looks =
    [
        ("#0072B2", MarkerType.Circle), ("#D55E00", MarkerType.Square), ("#009E73", MarkerType.Diamond),
        ("#CC79A7", MarkerType.Triangle), ("#E69F00", MarkerType.Circle),
    ];

    public static string Svg(SimulationResult result)
    {
        // A logarithmic axis has no place for 0.
        var isLogarithmic = result.Points.Any(point => point.Blocking > 0);
        var leavesOut = isLogarithmic && result.Points.Any(point => point.Blocking == 0);
        var load = new LinearAxis { Position = AxisPosition.Bottom, Title = "Load (Erlangs)", MinimumPadding = .05, MaximumPadding = .05 };
        var model = new PlotModel
        {
            Title = Terminal.Printable(result.Title),
            Subtitle = leavesOut ? "Points at which nothing was blocked are left out." : null,
            DefaultFont = "sans-serif",
            TitleFontSize = 15,
            Background = OxyColors.White,
            Axes = { load },
            Legends = { new Legend { LegendPlacement = LegendPlacement.Outside, LegendLineSpacing = 6 } },
        };
        model.Axes.Add(BlockingAxis(result.Points, isLogarithmic));
        foreach (var (index, points) in result.Points.GroupBy(point => point.Policy).Index())
        {
            var shown = points.Where(point => isLogarithmic ? point.Blocking > 0 : point.Blocking == 0).OrderBy(point => point.Load);
            AddPolicy(model, points.Key, [.. shown], Looks[index % Looks.Length]);
        }

        return SvgExporter.ExportToString(model, 800, 500, isDocument: true).TrimStart('\uFEFF');
    }

    public static string Page(SimulationResult result)
    {
        var rows = result.Table().Select((row, index) => (Tag: index == 0 ? "th" : "td", Cells: row))
            .Select(row => $"<tr>{string.Concat(row.Cells.Select(cell => $"<{row.Tag}>{WebUtility.HtmlEncode(cell)}</{row.Tag}>"))}</tr>");
        var plot = Convert.ToBase64String(Encoding.UTF8.GetBytes(Svg(result)));
        return $$"""
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{{WebUtility.HtmlEncode(result.Title)}}</title>
            <style>
            body { font: 15px system-ui, sans-serif; margin: 2rem auto; max-width: 60rem; }
            table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
            th, td { border-bottom: 1px solid #ccc; padding: 0.3rem 0.6rem; text-align: right; }
            </style>
            <img alt="Blocking against load" src="data:image/svg+xml;base64,{{plot}}">
            <table>
            {{string.Join('\n', rows)}}
            </table>
            </html>
            """;
    }

    /// <summary>Runs over whole powers of ten.</summary>
    private static Axis BlockingAxis(IReadOnlyList<SimulationPoint> points, bool isLogarithmic)
    {
        var powers = points.Where(point => point.Blocking > 0).Select(point => Math.Ceiling(Math.Log10(point.Blocking ?? 1))).ToList();
        Axis axis = isLogarithmic
            ? new LogarithmicAxis { Minimum = Math.Pow(10, powers.Min() - 1), Maximum = Math.Pow(10, powers.Max()) }
            : new LinearAxis { Minimum = 0, Maximum = 1 };
        (axis.Position, axis.Title, axis.MajorGridlineStyle, axis.MinorGridlineStyle) =
            (AxisPosition.Left, "Blocking", LineStyle.Solid, LineStyle.Dot);
        axis.AxisTitleDistance = 16;
        axis.LabelFormatter = share => $"{100 * share:0.##########} %";
        return axis;
    }

    private static void AddPolicy(PlotModel model, string name, List<SimulationPoint> points, (string Colour, MarkerType Marker) look)
    {
        var colour = OxyColor.Parse(look.Colour);
        var line = new LineSeries { Title = name, Color = colour, MarkerType = look.Marker, MarkerFill = colour, MarkerSize = 4 };
        line.Points.AddRange(points.Select(point => new DataPoint(point.Load, point.Blocking ?? 0)));
        model.Series.Add(line);
        foreach (var point in points)
        {
            if (point.Interval is var (low, high))
            {
                var foot = Math.Max(low, model.Axes[^1].Minimum);
                model.Series.Add(
                    new LineSeries { Color = colour, StrokeThickness = 1, Points = { new(point.Load, foot), new(point.Load, high) } });
            }
        }
    }
}
