using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Waveplan.Core;
using HttpResponse = Microsoft.AspNetCore.Http.HttpResponse;
using RpcStatus = Google.Rpc.Status;

namespace Waveplan.Hosting;

/// <summary>Errors in the standard form, <c>google.rpc.Status</c>. The fields at fault stand in a <c>BadRequest</c> detail.</summary>
internal static class ApiErrors
{
    /// <summary>Over gRPC an error travels in a header, and many clients take no more than 8 KB of those.</summary>
    private const int MostListed = 8;
    private const int LongestText = 300;

    private static readonly JsonFormatter Json = new(
        JsonFormatter.Settings.Default.WithTypeRegistry(TypeRegistry.FromFiles(ErrorDetailsReflection.Descriptor)));

    public static RpcException NotFound(string field, string kind, string id) => Of(Code.NotFound, field, $"there is no {kind} \"{id}\".");

    public static RpcException AlreadyExists(string kind, string id) =>
        Of(Code.AlreadyExists, "id", $"another {kind} has the id \"{id}\". Delete it, or choose another id.");

    public static RpcException Of(Code code, string field, string message) =>
        StatusOf(code, [new InputError(field, message)]).ToRpcException();

    public static RpcStatus StatusOf(Code code, IReadOnlyList<InputError> errors)
    {
        var violations = errors.Take(MostListed).Where(error => error.Where.Length > 0)
            .Select(error => new BadRequest.Types.FieldViolation { Field = Clip(error.Where), Description = Clip(error.Message) }).ToList();
        var more = errors.Count > 1 ? $" (and {errors.Count - 1:N0} more)" : "";
        var status = new RpcStatus { Code = (int)code, Message = Clip($"{errors[0]}") + more };
        if (violations.Count > 0)
        {
            status.Details.Add(Any.Pack(new BadRequest { FieldViolations = { violations } }));
        }

        return status;
    }

    /// <summary>The faults that an error names.</summary>
    public static IReadOnlyList<InputError> Faults(this RpcException error) =>
        error.GetRpcStatus()?.GetDetail<BadRequest>() is { } request
            ? [.. request.FieldViolations.Select(violation => new InputError(violation.Field, violation.Description))]
            : [new InputError("", error.Status.Detail)];

    /// <summary>Answers a REST request that reaches no gRPC method.</summary>
    public static Task WriteAsync(HttpResponse response, int httpStatus, Code code, params IReadOnlyList<InputError> errors)
    {
        response.StatusCode = httpStatus;
        response.ContentType = "application/json; charset=utf-8";
        return response.WriteAsync(Json.Format(StatusOf(code, errors)));
    }

    private static string Clip(string text) =>
        text.Length <= LongestText ? text : $"{text[..(char.IsLowSurrogate(text[LongestText]) ? LongestText - 1 : LongestText)]}...";
}
