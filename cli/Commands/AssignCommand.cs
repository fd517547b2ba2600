using System.CommandLine;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary><c>waveplan assign</c>.</summary>
internal sealed class AssignCommand : PlanningCommand
{
    private readonly Option<Goal> goal = Flags.Choice(
        "--goal", "Serve every demand with the fewest wavelengths, or as many as the network's wavelengths allow.",
        ("fewest-wavelengths", Goal.FewestWavelengths), ("most-lightpaths", Goal.MostLightpaths));

    private readonly Option<string[]> converters = new("--converters")
    {
        Description = "Nodes that convert wavelengths, beside those that the file marks.",
        HelpName = "A,B",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<int?> placeConverters =
        Flags.Whole("--place-converters", 0, Limits.Nodes, "Choose this many more nodes as converters, and show the gain of each.");

    public AssignCommand() : base(PlanningTask.KindOneofCase.Assign, "Give each demand a route and a wavelength.")
    {
        this.AddAll(goal, converters, placeConverters);
    }

    protected override PlanningTask TaskOf(ParseResult parsed) => new()
    {
        Assign = new AssignTask
        {
            Goal = parsed.GetValue(goal),
            Converters =
            {
                (parsed.GetValue(converters) ?? [])
                    .SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)).Distinct(),
            },
            PlaceConverters = parsed.GetValue(placeConverters) ?? 0,
        },
    };

    protected override IEnumerable<(string Label, string Value)> Details(Plan plan)
    {
        yield return ("Channels", $"{plan.Lightpaths.Sum(lightpath => lightpath.Working.Links.Count):N0}");
        if (plan.Converters.Count + plan.Task.Assign.Converters.Count > 0 || plan.Instance.Network.Nodes.Any(node => node.Converter))
        {
            var nodes = plan.Lightpaths.SelectMany(lightpath => lightpath.Working.ConversionNodes()).CountBy(node => node).ToList();
            yield return ("Conversions", nodes.Count == 0 ? "none"
                : Terminal.Few([.. nodes.OrderByDescending(node => node.Value).Select(node => $"{node.Value:N0} at {node.Key}")]));
        }

        foreach (var (index, node) in plan.Converters.Index())
        {
            var trials = plan.ConverterTrials.Where(trial => trial.Round == index + 1).OrderByDescending(trial => trial.Gain).ToList();
            var others = trials.Where(trial => trial.Node != node).Select(trial => $"{trial.Gain:N0} at {trial.Node}").ToList();
            yield return ($"Converter {index + 1}", $"{node}: {Gain(plan, trials.Find(trial => trial.Node == node))}");
            if (others.Count > 0)
            {
                yield return ("", $"elsewhere: {Terminal.Few(others)}");
            }
        }
    }

    private static string Gain(Plan plan, ConverterTrial? trial) =>
        trial is null ? "its gain was not measured"
        : $"a gain of {trial.Gain:N0}, to {PlanSummary.Amount(trial.Objective, plan.Task)}";
}
