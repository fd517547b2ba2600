using Waveplan.Core;
using Waveplan.Exact;
using Waveplan.Formats;
using Waveplan.V1;

var path = args is [var given] ? given : "examples/nsfnet.json";
var instance = InstanceReader.Read(new InputFile(path, File.ReadAllBytes(path))).Instance;
var task = new PlanningTask { Protect = new ProtectTask { Scheme = Scheme.Shared } };

var plan = Planner.Solve(instance, task, new SolveOptions { TimeLimit = TimeSpan.FromSeconds(2) });

Console.WriteLine($"{plan.Status}: {plan.Objective} channels, bound {plan.Bound}, {PlanVerifier.Verify(plan).Count} faults");
foreach (var lightpath in plan.Lightpaths)
{
    var route = lightpath.Working;
    Console.WriteLine($"{lightpath.Demand}: {string.Join(" - ", route.Nodes)} on wavelength {route.Wavelengths[0]}");
}
