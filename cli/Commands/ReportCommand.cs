using System.CommandLine;
using Waveplan.Core;

namespace Waveplan.Cli;

/// <summary><c>waveplan report</c>.</summary>
internal sealed class ReportCommand : Command
{
    private readonly Argument<string> file = new("PLAN") { Description = "A plan, as map, protect or assign wrote it." };
    private readonly Option<string> outPath = new("--out") { Description = "The page to write.", HelpName = "PAGE.html", Required = true };
    private readonly CutOptions cuts = new();

    public ReportCommand() : base("report", "Show a plan as one self-contained web page, with a map on which to cut fibres.")
    {
        Add(file);
        Add(outPath);
        cuts.AddTo(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var (path, page) = (parsed.GetRequiredValue(file), parsed.GetRequiredValue(outPath));
        OutputFile.Check(outPath.Name, page, [path]);
        OutputFile.CheckFormat(outPath.Name, page, ".html");
        var plan = InputFiles.LoadPlan(path);
        InvalidInputException.ThrowIfAny([.. PlanVerifier.Verify(plan).Select(fault => new InputError(path, $"the plan is not valid: {fault}"))]);
        ReportFile.Write(page, plan, cuts.Read(parsed));
        Terminal.Say($"Wrote {page}.");
        return ExitStatus.Done;
    }
}
