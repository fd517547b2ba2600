using Waveplan.Hosting;
using Waveplan.Paths;

return await ServiceHost.RunAsync(args, new PathsService());
