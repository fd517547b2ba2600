using System.CommandLine;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary><c>waveplan map</c>.</summary>
internal sealed class MapCommand : PlanningCommand
{
    private readonly Option<bool> nodeFailures = Flags.NodeFailures();
    private readonly Option<Cost> cost = Flags.Cost("What a channel costs: 1, or its link's length.");
    private readonly Option<bool> continuity = Flags.Switch("--continuity", "Let wavelengths change only at converters.");

    public MapCommand()
        : base(PlanningTask.KindOneofCase.Map, "Route IP links over the fibres so that no single failure splits the IP network.") =>
        this.AddAll(nodeFailures, cost, continuity);

    protected override PlanningTask TaskOf(ParseResult parsed) => parsed.GetValue(Input.OneWay)
        ? throw new InvalidInputException(Input.OneWay.Name, "IP links are always duplex, so map cannot plan them one way.")
        : new PlanningTask
        {
            Map = new MapTask
            {
                NodeFailures = parsed.GetValue(nodeFailures),
                Cost = parsed.GetValue(cost),
                Continuity = parsed.GetValue(continuity),
            },
        };

    protected override IEnumerable<(string Label, string Value)> Details(Plan plan)
    {
        var conversions = plan.Lightpaths
            .SelectMany(lightpath => lightpath.Working.ConversionNodes().Select(node => $"{lightpath.Demand} at {node}")).ToList();
        yield return ("Conversions", conversions.Count == 0 ? "none" : $"{conversions.Count}: {Terminal.Few(conversions)}");
    }
}
