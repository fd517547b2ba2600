using System.CommandLine;
using Waveplan.Benchmarks;

var root = new RootCommand("Runs a folder of instances, verifies each plan, and prints the tables of docs/benchmarks/.")
{
    new MapSuite(),
    new MapRaceSuite(),
    new MapPapersSuite(),
    new MapScaleSuite(),
    new OnlineSuite(),
    new PathsSuite(),
    new ProtectSuite(),
    new ProtectScaleSuite(),
    new ReadSuite(),
    new ReportSuite(),
    new ReadSizesSuite(),
    new FewestWavelengthsSuite(),
    new MostLightpathsSuite(),
    new ConverterGainSuite(),
};
return root.Parse(args).Invoke();
