using Grpc.AspNetCore.Server;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Waveplan.Hosting;
using Waveplan.Provisioning;

namespace Waveplan.Jobs;

/// <summary>Accepts jobs, hands their runs to workers, and keeps the best verified plan and the best bound.</summary>
internal sealed class JobsService : IService
{
    public void Add(IServiceCollection services, HostSettings settings)
    {
        // One list of caps serves jobs and domains, so one service checks its names for both.
        ParameterCaps.CheckNames(settings,
            [.. SolverDirectory.All.SelectMany(solver => solver.Parameters), .. PolicyKind.All.SelectMany(policy => policy.Parameters)]);
        InstanceSource.AddTo(services, settings);
        services.AddStore(settings).UseBus();
        services.AddSingleton<JobLedger>().AddSingleton<JobPlans>().AddSingleton<WorkerRoll>().AddSingleton<JobsApi>()
            .AddSingleton<WorkApi>();
        services.AddSingleton<Admission>().AddHostedService<JobExpiry>();

        // A plan may be far larger than any request that the operator allows.
        services.Configure<GrpcServiceOptions<WorkApi>>(grpc => grpc.MaxReceiveMessageSize = ServiceDefaults.MostMessageBytes);
        services.AddSingleton<Dispatcher>().AddHostedService(provider => provider.GetRequiredService<Dispatcher>());
    }

    public void Map(WebApplication app)
    {
        app.MapGrpcService<JobsApi>();
        app.MapGrpcService<WorkApi>();
    }
}
