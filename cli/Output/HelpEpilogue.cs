using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Waveplan.Core;

namespace Waveplan.Cli;

/// <summary>A command whose help ends with the algorithms that it offers.</summary>
internal interface IOffersAlgorithms
{
    string AlgorithmsHeading { get; }

    IEnumerable<(string Name, string Summary, IReadOnlyList<Parameter> Parameters)> Algorithms { get; }
}

/// <summary>Adds each algorithm's parameters and defaults to the standard help.</summary>
internal sealed class HelpEpilogue(HelpAction standard) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public static void Install(RootCommand root)
    {
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpEpilogue(help.Action as HelpAction ?? new HelpAction());
    }

    public override int Invoke(ParseResult parseResult)
    {
        var status = standard.Invoke(parseResult);
        if (parseResult.CommandResult.Command is IOffersAlgorithms command)
        {
            Console.WriteLine($"{command.AlgorithmsHeading}, with their parameters for --set and the defaults:");
            foreach (var (name, summary, parameters) in command.Algorithms)
            {
                Console.WriteLine($"\n  {name}: {summary}");
                foreach (var parameter in parameters)
                {
                    var setting = $"{parameter.Name}={parameter.Default}";
                    Console.WriteLine($"    {setting,-24} {parameter.Description} Takes {parameter.Accepts}.");
                }
            }
        }

        return status;
    }
}
