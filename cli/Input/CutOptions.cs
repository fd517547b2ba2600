using System.CommandLine;
using Waveplan.Reports;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary>The figures from which availability follows.</summary>
internal sealed class CutOptions
{
    private readonly Option<double?> cutRate = Positive("--cut-rate", "CUTS", ResilienceAnalysis.MostCutRate,
        $"For availability: cuts in a year for each 1000 km of link. [default: {ResilienceAnalysis.DefaultCutRate}]");

    private readonly Option<double?> repairHours = Positive("--repair-hours", "HOURS", ResilienceAnalysis.MostRepairHours,
        $"For availability: the mean time to repair a cut. [default: {ResilienceAnalysis.DefaultRepairHours}]");

    public IReadOnlyList<Option> All => [cutRate, repairHours];

    public CutModel Read(ParseResult parsed) => new()
    {
        CutRate = parsed.GetValue(cutRate) ?? ResilienceAnalysis.DefaultCutRate,
        RepairHours = parsed.GetValue(repairHours) ?? ResilienceAnalysis.DefaultRepairHours,
    };

    private static Option<double?> Positive(string name, string shape, double most, string description) =>
        Flags.Parsed<double?>(name, shape, description, $"a number above 0 and up to {most}", text =>
            Flags.Number(text) is > 0 and var value && value <= most ? (true, value) : (false, null));
}
