using Waveplan.Hosting;
using Waveplan.SolverAuto;

return await ServiceHost.RunAsync(args, SolverAutoHost.Service);
