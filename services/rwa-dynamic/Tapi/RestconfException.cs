using System.Text.Json.Nodes;
using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Waveplan.Hosting;

namespace Waveplan.RwaDynamic;

/// <summary>An error in the form of RFC 8040, section 7.</summary>
internal sealed class RestconfException(int status, string tag, string message, string? appTag = null) : Exception(message)
{
    public int Status => status;

    public static RestconfException Invalid(string message) => new(StatusCodes.Status400BadRequest, "invalid-value", message);

    public static RestconfException NotFound(string message) => new(StatusCodes.Status404NotFound, "invalid-value", message);

    /// <summary>What the native API's error means in RESTCONF, or null for a failure that is no answer.</summary>
    public static RestconfException? Of(Exception failure) =>
        failure as RestconfException ?? (failure as RpcException ?? ErrorInterceptor.Translate(failure)) switch
        {
            null => null,
            { StatusCode: StatusCode.InvalidArgument } error => Invalid(error.Status.Detail),
            { StatusCode: StatusCode.NotFound } error => NotFound(error.Status.Detail),
            { StatusCode: StatusCode.AlreadyExists } error => new(StatusCodes.Status409Conflict, "data-exists", error.Status.Detail),
            { StatusCode: StatusCode.Unavailable } error =>
                new(StatusCodes.Status503ServiceUnavailable, "operation-failed", error.Status.Detail),
            var error => new(StatusCodes.Status500InternalServerError, "operation-failed", error.Status.Detail),
        };

    public JsonObject ToJson() => Restconf.Error("application", tag, Message, appTag);
}
