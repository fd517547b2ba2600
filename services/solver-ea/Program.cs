using Waveplan.Hosting;
using Waveplan.SolverEa;

return await ServiceHost.RunAsync(args, SolverEaHost.Service);
