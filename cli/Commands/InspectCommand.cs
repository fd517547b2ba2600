using System.CommandLine;
using Waveplan.Core;

namespace Waveplan.Cli;

/// <summary><c>waveplan inspect</c>.</summary>
internal sealed class InspectCommand : Command
{
    private const int MostNamed = 12;

    private readonly Argument<string> file = Flags.NetworkFile();
    private readonly InputOptions input = new();
    private readonly Option<bool> json = Flags.Json();

    public InspectCommand() : base("inspect", "Say what was read from a file, and name the network's weak spots.")
    {
        Add(file);
        this.AddAll([.. input.All, json]);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(file);
        var found = new Inspection(input.ReadWithFormat(parsed, path));
        if (parsed.GetValue(json))
        {
            Terminal.Json(found);
            return;
        }

        Terminal.Result($"{path}: {found.Format}{(found.Name.Length > 0 ? $", \"{found.Name}\"" : "")}");
        PrintContent(found);
        PrintWeakSpots(found);
    }

    private static void PrintContent(Inspection found)
    {
        Terminal.Result("Nodes", $"{found.Nodes}");
        Terminal.Result("Links", $"{found.Links}{(found.ParallelLinks > 0 ? $", of which {found.ParallelLinks} parallel" : "")}");
        Terminal.Result("Length", found.LinksWithoutLength == found.Links ? "not given"
            : $"{found.LengthKm:0.#} km{(found.LinksWithoutLength > 0 ? $", and {found.LinksWithoutLength.Of("link")} without one" : "")}");
        Terminal.Result("Wavelengths", $"{found.Wavelengths}");
        Terminal.Result("Converters", Listed(found.Converters));
        Terminal.Result("Risk groups", $"{found.RiskGroups}");
        Terminal.Result("Demands", found.Demands == 0
            ? "0" : $"{found.Demands}, for {found.Lightpaths.Of(found.OneWay ? "one-way lightpath" : "duplex lightpath")}");
    }

    private static void PrintWeakSpots(Inspection found)
    {
        Terminal.Result("Weak spots");
        Terminal.Result("Components", $"{found.Components}");
        Terminal.Result("Isolated nodes", Listed(found.IsolatedNodes));
        Terminal.Result("Bridges", Listed([.. found.Bridges.Select(found.Describe)]));
        Terminal.Result("Cut nodes", Listed(found.CutNodes));
        if (found.RiskGroups > 0)
        {
            Terminal.Result("Cut groups", found.SplittingRiskGroups is { } groups
                ? Listed(groups, " that split the network") : "too many risk groups to try");
        }

        if (found.Demands > 0)
        {
            Terminal.Result("No route", Listed(found.DemandsWithoutRoute, " of the demands"));
            Terminal.Result("Over a bridge", Listed(found.DemandsAcrossBridges, " of the demands"));
        }
    }

    private static string Listed(IReadOnlyList<string> names, string what = "") => names.Count == 0 ? "none"
        : $"{names.Count}{what}: {Terminal.Few(names, MostNamed, "... (--json lists all)")}";
}
