using Waveplan.FastSurv;
using Waveplan.Hosting;

return await ServiceHost.RunAsync(args, FastSurvHost.Service);
