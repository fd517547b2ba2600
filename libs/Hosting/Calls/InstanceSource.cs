using Google.Rpc;
using Grpc.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Hosting;

/// <summary>Instances from the topology service, for a request that names one in its <c>instanceId</c>.</summary>
internal sealed class InstanceSource(InstanceService.InstanceServiceClient topology)
{
    private const string Field = "instanceId";

    public static void AddTo(IServiceCollection services, HostSettings settings) => services
        .AddClient(settings.TopologyUrl, nameof(settings.TopologyUrl), channel => new InstanceService.InstanceServiceClient(channel))
        .TryAddSingleton<InstanceSource>();

    /// <exception cref="RpcException">There is no such instance, or the topology service is away.</exception>
    public async Task<Instance> GetAsync(string id, CancellationToken cancellation)
    {
        try
        {
            return id.Length == 0 ? throw new InvalidInputException(Field, "name a stored instance.")
                : await CallPolicy.Brief.CallAsync(
                    options => topology.GetInstanceAsync(new GetInstanceRequest { Id = id }, options), cancellation);
        }
        catch (RpcException failure) when (failure.StatusCode == StatusCode.NotFound || CallPolicy.IsPassing(failure))
        {
            throw failure.StatusCode == StatusCode.NotFound ? ApiErrors.NotFound(Field, "instance", id)
                : ApiErrors.Of(Code.Unavailable, "", "the topology service is unavailable. Try again.");
        }
    }
}
