using Waveplan.Hosting;
using Waveplan.SolverAco;

return await ServiceHost.RunAsync(args, SolverAcoHost.Service);
