using Waveplan.Hosting;
using Waveplan.Topology;

return await ServiceHost.RunAsync(args, new TopologyService());
