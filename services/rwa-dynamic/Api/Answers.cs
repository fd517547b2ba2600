using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;
using Waveplan.Core;
using Waveplan.Hosting;
using Waveplan.Provisioning;
using Waveplan.V1;

namespace Waveplan.RwaDynamic;

/// <summary>
/// The outcomes of a set-up or release. They are values, since a stream carries them and goes on; a single call throws them.
/// </summary>
internal static class Answers
{
    public static ProvisionResponse Granted(Connection connection) => new() { Id = connection.Id, Connection = connection };

    public static ProvisionResponse Blocked(string id, Blocked blocked) =>
        new() { Id = id, Blocked = new Blocking { Reason = blocked.Reason, Detail = blocked.Detail } };

    public static ProvisionResponse NotFound(string id) => Refused(id, Code.NotFound, $"there is no connection \"{id}\".");

    public static ProvisionResponse IdInUse(string id) =>
        Refused(id, Code.AlreadyExists, $"another connection has the id \"{id}\". Release it, or choose another id.");

    /// <summary>The answer, with what a single call would throw as its error.</summary>
    public static async Task<ProvisionResponse> CaughtAsync(string id, Task<ProvisionResponse> answer)
    {
        try
        {
            return await answer;
        }
        catch (Exception failure) when (ErrorInterceptor.Translate(failure) is not null || failure is RpcException)
        {
            return new ProvisionResponse { Id = id, Error = (ErrorInterceptor.Translate(failure) ?? (RpcException)failure).GetRpcStatus() };
        }
    }

    /// <exception cref="RpcException">The request was blocked or refused.</exception>
    public static ProvisionResponse OrThrow(this ProvisionResponse answer) =>
        (answer.Error ?? (answer.Blocked is { } blocked ? StatusOf(blocked) : null)) is { } status ? throw status.ToRpcException() : answer;

    /// <summary>As JSON spells it, such as REASON_NO_ROUTE.</summary>
    public static string NameOf(Reason reason) =>
        Blocking.Descriptor.Fields[Blocking.ReasonFieldNumber].EnumType.FindValueByNumber((int)reason).Name;

    private static Google.Rpc.Status StatusOf(Blocking blocked)
    {
        var reason = NameOf(blocked.Reason);
        var status = ApiErrors.StatusOf(Code.FailedPrecondition, [new InputError("", $"blocked ({reason}): {blocked.Detail}")]);
        status.Details.Add(Any.Pack(new ErrorInfo { Reason = reason, Domain = "waveplan" }));
        return status;
    }

    private static ProvisionResponse Refused(string id, Code code, string message) =>
        new() { Id = id, Error = ApiErrors.StatusOf(code, [new InputError("id", message)]) };
}
