using System.CommandLine;

namespace Waveplan.Cli;

/// <summary><c>waveplan report</c>.</summary>
internal sealed class ReportCommand : Command
{
    private readonly Argument<string> file = Flags.PlanFile();
    private readonly Option<string> outPath = Flags.Required("--out", "PAGE.html", "The page to write.");
    private readonly CutOptions cuts = new();

    public ReportCommand() : base("report", "Show a plan as one self-contained web page, with a map on which to cut fibres.")
    {
        Add(file);
        this.AddAll([outPath, .. cuts.All]);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var (path, page) = (parsed.GetRequiredValue(file), parsed.GetRequiredValue(outPath));
        OutputFile.Check(outPath.Name, page, [path]);
        OutputFile.CheckFormat(outPath.Name, page, ".html");
        ReportFile.Write(page, InputFiles.LoadValidPlan(path), cuts.Read(parsed));
        Terminal.Say($"Wrote {page}.");
        return ExitStatus.Done;
    }
}
