using Waveplan.Hosting;
using Waveplan.RwaDynamic;

return await ServiceHost.RunAsync(args, new RwaDynamicService());
