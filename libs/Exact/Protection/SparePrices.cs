using System.Numerics;
using System.Runtime.InteropServices;
using Waveplan.Core;
using Waveplan.Solvers.Protection;

namespace Waveplan.Exact.Protection;

/// <summary>
/// Lagrange multipliers: what a backup pays for a fibre, for each failure that calls on it. A fibre's prices add up to no more than a
/// channel on it costs, so all backups together never pay more than their spare channels cost. Any plan therefore costs at least the
/// sum, over its lightpaths, of the cheapest working route plus priced backup.
/// </summary>
/// <param name="problem">The network and its costs.</param>
/// <param name="fixedShare">The share of a channel's cost that every backup pays, whatever fails: 1 for dedicated backups.</param>
/// <param name="byFailure">For each failure a price for each arc; null where all are zero.</param>
internal sealed class SparePrices(Problem problem, double fixedShare, double[]?[] byFailure)
{
    /// <summary>Dedicated backups pay in full. Shared ones pay nothing until better prices are known.</summary>
    public static SparePrices Plain(PairSurvey survey) =>
        new(survey.Problem, survey.Shares ? 0 : 1, new double[survey.Problem.Failures.Count][]);

    /// <summary>Writes what each arc costs a backup that the failures call on. The arcs that they take down cost infinitely much.</summary>
    public void WriteWeights(ReadOnlySpan<int> failures, Span<double> weights)
    {
        weights.Clear();
        Add(weights, fixedShare > 0 ? problem.ArcCosts : [], fixedShare);
        foreach (var failure in failures)
        {
            Add(weights, byFailure[failure], 1);
        }

        problem.Failures.Surcharge(failures, double.PositiveInfinity, weights);
    }

    /// <summary>Writes about what each arc costs a working route that has this backup, which the failures cut.</summary>
    public void WriteWorkingWeights(int[] backup, ReadOnlySpan<int> failures, Span<double> weights)
    {
        problem.ArcCosts.CopyTo(weights);
        for (var failure = 0; failure < byFailure.Length; failure++)
        {
            // A route that passes a node uses two of its links.
            var price = byFailure[failure] is { } prices ? RouteSearch.Weigh(backup, prices) : 0;
            problem.Failures.Surcharge([failure], problem.Failures.FailedNode(failure) < 0 ? price : price / 2, weights);
        }

        problem.Failures.Surcharge(failures, double.PositiveInfinity, weights);
    }

    /// <summary>The working route's cost and the backup's price.</summary>
    public double Of(WorkingRoute pair)
    {
        var price = pair.Cost + (fixedShare * RouteSearch.Weigh(pair.Backup, problem.ArcCosts));
        foreach (var failure in pair.Failures)
        {
            price += byFailure[failure] is { } prices ? RouteSearch.Weigh(pair.Backup, prices) : 0;
        }

        return price;
    }

    private static void Add(Span<double> sums, ReadOnlySpan<double> terms, double factor)
    {
        var sumVectors = MemoryMarshal.Cast<double, Vector<double>>(sums);
        var termVectors = MemoryMarshal.Cast<double, Vector<double>>(terms);
        for (var at = 0; at < termVectors.Length; at++)
        {
            sumVectors[at] += termVectors[at] * factor;
        }

        for (var at = termVectors.Length * Vector<double>.Count; at < terms.Length; at++)
        {
            sums[at] += terms[at] * factor;
        }
    }
}
