using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Waveplan.Core;
using Waveplan.Hosting;
using Waveplan.V1;

namespace Waveplan.Topology;

/// <summary>The methods of <c>InstanceService</c>.</summary>
internal sealed class InstancesApi(InstanceShelf shelf) : InstanceService.InstanceServiceBase
{
    private const string Kind = "instance";

    public override async Task<Instance> CreateInstance(CreateInstanceRequest request, ServerCallContext context)
    {
        var instance = request.Instance ?? throw new InvalidInputException("instance", "the instance is missing.");
        instance.Id = Identity.IdOrNew(instance.Id);
        InvalidInputException.ThrowIfAny(InstanceValidator.Validate(instance));
        await StoreAsync(instance, context);
        return instance;
    }

    public override async Task<ImportInstanceResponse> ImportInstance(ImportInstanceRequest request, ServerCallContext context)
    {
        var id = Identity.IdOrNew(request.Id);
        var imported = Importer.Read(request);
        imported.Instance.Id = request.ValidateOnly ? request.Id : id;
        if (!request.ValidateOnly)
        {
            await StoreAsync(imported.Instance, context);
        }

        return imported;
    }

    public override async Task<Instance> GetInstance(GetInstanceRequest request, ServerCallContext context) =>
        await shelf.GetAsync(request.Id, context.CancellationToken) ?? throw ApiErrors.NotFound("id", Kind, request.Id);

    public override Task<ListInstancesResponse> ListInstances(ListInstancesRequest request, ServerCallContext context) =>
        shelf.ListAsync(Page.Of(request.PageSize, request.PageToken), context.CancellationToken);

    public override async Task<Empty> DeleteInstance(DeleteInstanceRequest request, ServerCallContext context) =>
        await shelf.DeleteAsync(request.Id, context.CancellationToken) ? new Empty() : throw ApiErrors.NotFound("id", Kind, request.Id);

    private async Task StoreAsync(Instance instance, ServerCallContext context)
    {
        if (!await shelf.AddAsync(instance, context.CancellationToken))
        {
            throw ApiErrors.AlreadyExists(Kind, instance.Id);
        }
    }
}
