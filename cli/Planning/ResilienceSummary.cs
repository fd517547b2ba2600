using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary>How a plan fares beyond single failures, in a few lines.</summary>
internal static class ResilienceSummary
{
    private const int MostListed = 5;
    private const int MethodWidth = 100;

    public static void Print(Plan plan, Resilience resilience)
    {
        List<string> pairs = [.. resilience.WorstPairs.Select(pair =>
            $"{pair.First.Describe()} + {pair.Second.Describe()}: "
            + $"{pair.LostLightpaths:N0} of {plan.Lightpaths.Count.Of("lightpath")} lost"
            + (plan.Task.Map is null ? "" : $", routers cut off: {pair.RoutersCutOff:N0}"))];
        Terminal.Results("Worst pairs", pairs.Count > 0 ? pairs : ["no pair of failures takes down a lightpath"], MostListed,
            "--json lists them");
        PrintMethod(resilience.PairMethod);

        List<string> known = [.. resilience.Availability.Where(figure => figure.HasAvailability).OrderBy(figure => figure.Availability)
            .Select(figure => $"{figure.Demand}: {Math.Floor(1e8 * figure.Availability) / 1e6:0.000000} %, "
                + $"down {figure.DowntimeMinutes:#,0.00} minutes a year")];
        Terminal.Results("Availability", known, MostListed, "--json lists all");
        if (resilience.Availability.Count - known.Count is > 0 and var unknown)
        {
            Terminal.Result(
                known.Count > 0 ? "" : "Availability", $"unknown for {unknown:N0} of the demands, because links have no length");
        }

        if (known.Count > 0)
        {
            PrintMethod(resilience.AvailabilityMethod);
        }
    }

    private static void PrintMethod(string method)
    {
        List<string> lines = [];
        foreach (var word in method.Split(' '))
        {
            if (lines.Count > 0 && lines[^1].Length + word.Length < MethodWidth)
            {
                lines[^1] += $" {word}";
            }
            else
            {
                lines.Add(word);
            }
        }

        Terminal.Results("  method", lines, lines.Count, "");
    }
}
