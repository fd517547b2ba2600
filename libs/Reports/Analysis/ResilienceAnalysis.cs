using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Reports;

/// <summary>How a plan fares beyond the single failures that it was made for.</summary>
internal static class ResilienceAnalysis
{
    public const double DefaultCutRate = 2;
    public const double DefaultRepairHours = 12;
    public const double MostCutRate = 10_000;
    public const double MostRepairHours = 8760;

    private const string LiveScope = " Each connection counts on the route that carries it now, and those that are down are left out.";

    /// <summary>For a plan in which the verifier finds no fault.</summary>
    /// <exception cref="InvalidInputException">A figure of the cut model is out of range.</exception>
    public static Resilience Of(Plan plan, CutModel? given = null, CancellationToken cancellation = default)
    {
        var cuts = new CutModel
        {
            CutRate = given is { HasCutRate: true } ? Checked("cutModel.cutRate", given.CutRate, MostCutRate) : DefaultCutRate,
            RepairHours = given is { HasRepairHours: true }
                ? Checked("cutModel.repairHours", given.RepairHours, MostRepairHours) : DefaultRepairHours,
        };
        var lit = new LitPlan(plan);
        var pairs = new FailurePairs(plan, lit);
        var scope = plan.Live is null ? "" : LiveScope;
        return new Resilience
        {
            CutModel = cuts,
            Availability = { Availability.Of(plan, lit, cuts) },
            AvailabilityMethod = Availability.Method(plan.Task, cuts) + scope,
            WorstPairs = { pairs.Worst(cancellation) },
            PairMethod = pairs.Method(plan.Task) + scope,
            FailureCount = pairs.FailureCount,
            PairedFailureCount = pairs.PairedCount,
        };
    }

    private static double Checked(string field, double value, double most) =>
        value > 0 && value <= most ? value : throw new InvalidInputException(field, $"it must be above 0 and at most {most}, not {value}.");
}
