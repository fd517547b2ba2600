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
        if (context.Request.ContentType?.ToLowerInvariant().Split('+', ';')[0] is { } type
            && type.StartsWith("application/grpc", StringComparison.Ordinal))
        {
            response.StatusCode = StatusCodes.Status200OK;
            response.ContentType = type is "application/grpc-web" or "application/grpc-web-text" ? type : "application/grpc";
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
        response.StatusCode = HttpStatus;
        return response.WriteAsJsonAsync(Restconf.Error("protocol", tag, Message), options: null, Restconf.YangJson);
    }
}
