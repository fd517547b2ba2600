using Google.Rpc;
using Grpc.Core;
using Waveplan.Core;
using Waveplan.Hosting;
using Waveplan.Pipeline.V1;

namespace Waveplan.Paths;

/// <summary>The methods of <c>CandidateService</c>.</summary>
internal sealed class CandidatesApi(RouteTables tables, InstanceSource instances, TimeProvider clock)
    : CandidateService.CandidateServiceBase
{
    public override async Task<RouteTable> GetCandidates(GetCandidatesRequest request, ServerCallContext context)
    {
        var stop = new StopRule(request.Budget.ToTimeSpan(), clock, context.CancellationToken);
        if (await tables.FindAsync(request.InstanceId, request.Digest, request.ByKm, request.K, context.CancellationToken) is { } stored)
        {
            return stored;
        }

        var instance = await instances.GetAsync(request.InstanceId, context.CancellationToken);
        return instance.Digest() == request.Digest
            ? await tables.ComputeAsync(instance, request.ByKm, request.K, stop)
            : throw ApiErrors.Of(Code.FailedPrecondition, "digest", "the id now names another instance.");
    }
}
