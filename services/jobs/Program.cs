using Waveplan.Hosting;
using Waveplan.Jobs;

return await ServiceHost.RunAsync(args, new JobsService());
