using Waveplan.Hosting;
using Waveplan.SolverBco;

return await ServiceHost.RunAsync(args, SolverBcoHost.Service);
