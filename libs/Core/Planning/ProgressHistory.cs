using Waveplan.V1;

namespace Waveplan.Core;

/// <summary>The best objective and bound over time, thinned so that a long search keeps few points.</summary>
internal sealed class ProgressHistory(bool maximises)
{
    /// <summary>A point is kept only if it is this much later than the one before.</summary>
    private const double Spacing = 1.1;

    private readonly List<ProgressPoint> points = [];
    private double? objective;
    private double? bound;

    public IReadOnlyList<ProgressPoint> Points => points;

    /// <summary>Records a moment, and returns the best objective and bound so far.</summary>
    public (double? Objective, double? Bound) Add(TimeSpan elapsed, double? newObjective, double? newBound)
    {
        objective = Best(objective, newObjective, maximises);
        bound = Best(bound, newBound, !maximises);
        var point = new ProgressPoint { Seconds = Math.Round(elapsed.TotalSeconds, 6) };
        if (objective is { } value)
        {
            point.Objective = Math.Round(value, 6);
        }

        if (bound is { } proven)
        {
            point.Bound = Math.Round(proven, 6);
        }

        if (points is [.., var earlier, var last] && last.Seconds < earlier.Seconds * Spacing)
        {
            points.RemoveAt(points.Count - 1);
        }

        points.Add(point);
        return (objective, bound);
    }

    private static double? Best(double? known, double? offered, bool highest) =>
        known is { } a && offered is { } b ? highest ? Math.Max(a, b) : Math.Min(a, b) : known ?? offered;
}
