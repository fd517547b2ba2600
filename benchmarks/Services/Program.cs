using System.CommandLine;
using Waveplan.Benchmarks.Services;

var root = new RootCommand("Measures the services through their gateway, as processes on this machine.")
{
    new PipelineCommand(),
    new LiveCommand(),
    new SoakCommand(),
};
return await root.Parse(args).InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = null });
