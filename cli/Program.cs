using System.CommandLine;
using Waveplan.Cli;

var root = new RootCommand("Plans and provisions lightpaths in optical WDM networks so that they survive fibre cuts.")
{
    new MapCommand(),
    new ProtectCommand(),
    new AssignCommand(),
    new SimulateCommand(),
    new PathsCommand(),
    new VerifyCommand(),
    new InspectCommand(),
    new ConvertCommand(),
    new ReportCommand(),
    new ServeCommand(),
    new DomainCommand(),
    new ConnectionCommand(),
};
return await CommandRunner.RunAsync(root, args);
