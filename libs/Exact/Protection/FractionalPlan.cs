using Waveplan.Core;
using Waveplan.Solvers.Protection;

namespace Waveplan.Exact.Protection;

/// <summary>
/// The master problem of the column generation: each demand is split among the pairs found so far, and a fibre needs as many spare
/// channels as the worst failure calls on. That maximum is smoothed to a soft maximum, whose weights are the prices. So the LP is solved
/// as road traffic is assigned, by shifting each demand from dearer pairs to its cheapest, with no LP solver and no matrix.
/// </summary>
internal sealed class FractionalPlan
{
    private const int MostIdleSweeps = 15;

    private readonly Problem problem;
    private readonly int arcShift;
    private readonly int fibres;
    private readonly List<Column>[] columns;

    // For each failure and fibre, the backups called on, and the weight of that load in the soft maximum.
    private readonly double[][] loads;
    private readonly double[][] weights;
    private readonly double[] totals;
    private double sharpness;

    public FractionalPlan(PairSurvey survey, Layout start)
    {
        (problem, arcShift) = (survey.Problem, survey.Problem.OneWay ? 0 : 1);
        fibres = problem.Graph.ArcCount >> arcShift;
        columns = [.. problem.Requests.Select(_ => new List<Column>())];
        loads = [.. Enumerable.Range(0, problem.Failures.Count).Select(_ => new double[fibres])];
        (weights, totals) = ([.. loads.Select(_ => new double[fibres])], new double[fibres]);
        foreach (var lightpath in survey.Lightpaths)
        {
            var demand = problem.DemandOf[lightpath];
            var pair = start.Placements[lightpath] is { } placed ? placed.Working with { Backup = placed.Backup } : survey.PairOf(demand);
            Shift(Offer(demand, pair), 1);
        }
    }

    /// <summary>The LP's objective for this split, which no bound from prices can exceed.</summary>
    public double Cost() => columns.Sum(list => list.Sum(column => column.Flow * column.Pair.Cost)) + Peaks().Select(CostOfSpare).Sum();

    public double MeanPeak() => Peaks().Average();

    /// <summary>The demand's known pairs with the cheapest first, one for each working route.</summary>
    public IEnumerable<WorkingRoute> Favourites(int demand, SparePrices prices) =>
        columns[demand].Select(column => column.Pair).OrderBy(prices.Of).DistinctBy(pair => pair.Arcs, SameNumbers.Comparer);

    /// <summary>Adds pairs that the demand may shift to. Threads may do so for different demands at once.</summary>
    public void Add(int demand, List<WorkingRoute> pairs) => pairs.ForEach(pair => Offer(demand, pair));

    /// <summary>Shifts every demand toward its cheapest pairs, and returns the prices that result.</summary>
    /// <param name="newSharpness">A load that is one lightpath lower weighs e to this power less.</param>
    /// <param name="sweeps">How often to go through the demands.</param>
    /// <param name="stop">Ends the sweeps.</param>
    public SparePrices Settle(double newSharpness, int sweeps, StopRule stop)
    {
        sharpness = newSharpness;
        Reweigh();
        for (var sweep = 0; sweep < sweeps; sweep++)
        {
            foreach (var list in columns.Where(list => list.Count > 1).TakeWhile(_ => !stop.Reached))
            {
                Balance(list);
            }
        }

        Reweigh();
        return new SparePrices(problem, 0, Array.ConvertAll(weights, PricesOf));
    }

    private double CostOfSpare(double channels, int fibre) => channels * problem.ArcCosts[fibre << arcShift];

    private double[] PricesOf(double[] row)
    {
        var prices = new double[problem.Graph.ArcCount];
        for (var arc = 0; arc < prices.Length; arc++)
        {
            prices[arc] = problem.ArcCosts[arc] * row[arc >> arcShift] / totals[arc >> arcShift];
        }

        return prices;
    }

    private Column Offer(int demand, WorkingRoute pair)
    {
        var column = columns[demand]
            .Find(known => known.Pair.Arcs.SequenceEqual(pair.Arcs) && known.Pair.Backup.SequenceEqual(pair.Backup));
        if (column is null)
        {
            columns[demand].Add(column = new Column(pair));
        }

        return column;
    }

    private double[] Peaks()
    {
        var peaks = new double[fibres];
        foreach (var row in loads)
        {
            for (var fibre = 0; fibre < fibres; fibre++)
            {
                peaks[fibre] = Math.Max(peaks[fibre], row[fibre]);
            }
        }

        return peaks;
    }

    /// <summary>Computes the weights afresh, relative to each fibre's peak so that none overflows.</summary>
    private void Reweigh()
    {
        var peaks = Peaks();
        var idle = Array.ConvertAll(peaks, peak => Math.Exp(-sharpness * peak));
        Array.Clear(totals);
        foreach (var (load, weight) in loads.Zip(weights))
        {
            for (var fibre = 0; fibre < fibres; fibre++)
            {
                totals[fibre] += weight[fibre] = load[fibre] == 0 ? idle[fibre] : Math.Exp(sharpness * (load[fibre] - peaks[fibre]));
            }
        }
    }

    /// <summary>One Newton step from each pair in use to the cheapest, no longer than the soft maximum stays smooth.</summary>
    private void Balance(List<Column> list)
    {
        var cheapest = list[0];
        foreach (var column in list)
        {
            cheapest = Appraise(column) < cheapest.Price ? column : cheapest;
        }

        var first = true;
        foreach (var column in list)
        {
            if (column != cheapest && column.Flow > 0)
            {
                var saving = first ? column.Price - cheapest.Price : Appraise(column) - Appraise(cheapest);
                var amount = Math.Min(column.Flow, Math.Min(1, saving / (column.Curvature + cheapest.Curvature)) / sharpness);
                if (amount > 0)
                {
                    Shift(column, -amount);
                    Shift(cheapest, amount);
                    first = false;
                }
            }

            column.Idle = column.Flow > 0 ? 0 : column.Idle + 1;
        }

        list.RemoveAll(column => column.Idle > MostIdleSweeps && column.Flow == 0);
    }

    private double Appraise(Column column)
    {
        var (price, curvature) = (column.Pair.Cost, 0.0);
        foreach (var arc in column.Pair.Backup)
        {
            var (fibre, share) = (arc >> arcShift, 0.0);
            foreach (var failure in column.Pair.Failures)
            {
                share += weights[failure][fibre];
            }

            share /= totals[fibre];
            price += problem.ArcCosts[arc] * share;
            curvature += problem.ArcCosts[arc] * Math.Max(0, share * (1 - share));
        }

        column.Curvature = curvature;
        return column.Price = price;
    }

    private void Shift(Column column, double amount)
    {
        column.Flow += amount;
        var growth = Math.Exp(sharpness * amount) - 1;
        foreach (var failure in column.Pair.Failures)
        {
            var (load, weight) = (loads[failure], weights[failure]);
            foreach (var arc in column.Pair.Backup)
            {
                var fibre = arc >> arcShift;
                var added = weight[fibre] * growth;
                load[fibre] += amount;
                weight[fibre] += added;
                totals[fibre] += added;
            }
        }
    }

    private sealed class Column(WorkingRoute pair)
    {
        public WorkingRoute Pair => pair;

        public double Flow { get; set; }

        public double Price { get; set; }

        public double Curvature { get; set; }

        /// <summary>The sweeps since it last carried anything.</summary>
        public int Idle { get; set; }
    }
}
