using Microsoft.AspNetCore.Http;
using Waveplan.Core;
using Code = Google.Rpc.Code;

namespace Waveplan.Hosting;

/// <summary>The answer to a request that reaches no method, in the protocol of the request: gRPC, RESTCONF or REST.</summary>
internal sealed record Refusal(int HttpStatus, Code Code, string Message)
{
    public Task WriteAsync(HttpContext context)
    {
        var response = context.Response;
        Instruments.Refusals.Add(1, Instruments.Tag("status", HttpStatus));
        if (context.Request.ContentType is { } type && type.StartsWith("application/grpc", StringComparison.OrdinalIgnoreCase))
        {
            response.StatusCode = StatusCodes.Status200OK;
            response.ContentType = type.ToLowerInvariant()
                .Split('+', ';')[0] is ("application/grpc-web" or "application/grpc-web-text") and var web
                ? web : "application/grpc";
            (response.Headers.GrpcStatus, response.Headers.GrpcMessage) = ($"{(int)Code}", Uri.EscapeDataString(Message));
            return Task.CompletedTask;
        }

        return Access.IsRestconf(context) ? WriteRestconfAsync(response)
            : ApiErrors.WriteAsync(response, HttpStatus, Code, new InputError("", Message));
    }

    private Task WriteRestconfAsync(HttpResponse response)
    {
        var tag = HttpStatus switch
        {
            StatusCodes.Status401Unauthorized or StatusCodes.Status403Forbidden => "access-denied",
            StatusCodes.Status413PayloadTooLarge => "too-big",
            StatusCodes.Status429TooManyRequests => "resource-denied",
            _ => "operation-failed",
        };
        var error = new Dictionary<string, string> { ["error-type"] = "protocol", ["error-tag"] = tag, ["error-message"] = Message };
        var body = new Dictionary<string, object> { ["ietf-restconf:errors"] = new { error = new[] { error } } };
        response.StatusCode = HttpStatus;
        return response.WriteAsJsonAsync(body, options: null, "application/yang-data+json");
    }
}
