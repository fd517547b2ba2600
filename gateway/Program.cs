using Waveplan.Gateway;
using Waveplan.Hosting;

return await ServiceDefaults.RunAsync(args, GatewayHost.Build);
