using MassTransit;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Waveplan.Core;
using Waveplan.Pipeline.V1;

namespace Waveplan.Hosting;

/// <summary>A service that runs solvers for jobs. It consumes the queue that bears its name.</summary>
internal sealed class SolverService(string name, params IEnumerable<ISolver> solvers) : IService
{
    public string Name => name;

    public SolverTable Solvers { get; } = new([.. solvers]);

    public void Add(IServiceCollection services, HostSettings settings)
    {
        services.AddClient(settings.JobsUrl, nameof(settings.JobsUrl), channel => new WorkService.WorkServiceClient(channel));
        services.AddClient(settings.PathsUrl, nameof(settings.PathsUrl), channel => new CandidateService.CandidateServiceClient(channel));
        services.TryAddSingleton<StoredCandidates>();
        services.AddSingleton(provider => ActivatorUtilities.CreateInstance<Worker>(provider, this));
        services.AddSingleton<IHostedService>(WorkerOf);
        services.UseBus(new Inbox(BusSetup.QueueOf(name), settings.Concurrency, (provider, endpoint) =>
        {
            // A command is sent to one queue, never published to all.
            endpoint.ConfigureConsumeTopology = false;
            var worker = WorkerOf(provider);
            endpoint.Handler<StartRun>(command => worker.HandleAsync(command.Message, command.CancellationToken));
        }));
    }

    public void Map(WebApplication app)
    {
        // A worker has no endpoints beyond the health checks of every host.
    }

    private Worker WorkerOf(IServiceProvider provider) => provider.GetServices<Worker>().First(worker => worker.Service == this);
}
