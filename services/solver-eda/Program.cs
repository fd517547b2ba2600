using Waveplan.Hosting;
using Waveplan.SolverEda;

return await ServiceHost.RunAsync(args, SolverEdaHost.Service);
