using System.CommandLine;
using Waveplan.Core;
using Waveplan.Formats;

namespace Waveplan.Cli;

/// <summary><c>waveplan convert</c>.</summary>
internal sealed class ConvertCommand : Command
{
    private readonly Argument<string> file = new("FILE") { Description = "A network in any supported format, or a plan." };
    private readonly InputOptions input = new();
    private readonly Option<string?> outPath = Flags.Text("--out", "PATH",
        "An instance (.json), a network (.graphml), or a plan's table (.csv, .xlsx). [default: JSON on standard output]");

    public ConvertCommand() : base("convert", "Turn a network into the native format or GraphML, or a plan into a table.")
    {
        Add(file);
        this.AddAll([.. input.All, outPath]);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(file);
        if (parsed.GetValue(outPath) is not { } target)
        {
            using var standardOutput = Console.OpenStandardOutput();
            NativeJson.Write(input.Read(parsed, path), standardOutput);
            return;
        }

        OutputFile.Check(outPath.Name, target, input.Files(parsed).Append(path).Where(name => name.Length > 0));
        OutputFile.CheckFormat(outPath.Name, target, ".json", ".graphml", ".csv", ".xlsx");
        if (PlanFile.IsTable(target))
        {
            WritePlanTable(parsed, path, target);
        }
        else
        {
            WriteInstance(parsed, path, target);
        }
    }

    private void WritePlanTable(ParseResult parsed, string path, string target)
    {
        parsed.RefuseAny("it shapes an instance, but .csv and .xlsx are written from a finished plan.", input.All);
        var plan = InputFiles.LoadValidPlan(path);
        PlanFile.Write(target, plan);
        Terminal.Say($"Wrote {target}: {plan.Lightpaths.Count.Of("lightpath")}.");
    }

    private void WriteInstance(ParseResult parsed, string path, string target)
    {
        var instance = input.Read(parsed, path);
        var isGraph = PlanFile.Extension(target) == ".graphml";
        OutputFile.Write(target, isGraph ? stream => GraphMlWriter.Write(instance, stream) : stream => NativeJson.Write(instance, stream));
        if (isGraph && instance.Demands.Count > 0)
        {
            Terminal.Note($"GraphML holds only the network, so {target} leaves out {instance.Demands.Count.Of("demand")}.");
        }

        Terminal.Say($"Wrote {target}: {instance.Network.Nodes.Count.Of("node")}, {instance.Network.Links.Count.Of("link")}"
            + (isGraph ? "." : $", {instance.Demands.Count.Of("demand")}."));
    }
}
