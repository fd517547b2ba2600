using System.Text.Json;
using Google.Protobuf.Reflection;
using Microsoft.AspNetCore.Grpc.JsonTranscoding;
using Microsoft.AspNetCore.Http;
using Waveplan.Core;

namespace Waveplan.Hosting;

/// <summary>
/// Refuses a REST request with a field that is unknown or of the wrong type. Transcoding would ignore the first and not name the second.
/// </summary>
internal static class StrictRest
{
    public static async Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        if (context.GetEndpoint()?.Metadata.GetMetadata<GrpcJsonTranscodingMetadata>() is not { } method)
        {
            await next(context);
            return;
        }

        var (request, input, bodyField) = (context.Request, method.MethodDescriptor.InputType, method.HttpRule.Body);
        var shape = new JsonShape();
        CheckQuery(request, bodyField.Length == 0 ? input : null, shape);
        if (bodyField.Length > 0)
        {
            await CheckBodyAsync(request, bodyField == "*" ? input : input.FindFieldByName(bodyField).MessageType, shape);
        }

        await (shape.Faults.Count == 0 ? next(context)
            : ApiErrors.WriteAsync(context.Response, StatusCodes.Status400BadRequest, Google.Rpc.Code.InvalidArgument, shape.Faults));
    }

    /// <summary>A method with a body takes no query.</summary>
    private static void CheckQuery(HttpRequest request, MessageDescriptor? input, JsonShape shape)
    {
        var fields = input?.Fields.InDeclarationOrder().Where(field => !request.RouteValues.ContainsKey(field.Name)).ToList() ?? [];
        foreach (var (name, values) in request.Query)
        {
            if (shape.Find(fields, name, name) is { } field)
            {
                shape.CheckParameter(field, values, name);
            }
        }
    }

    private static async Task CheckBodyAsync(HttpRequest request, MessageDescriptor type, JsonShape shape)
    {
        var body = new MemoryStream();
        await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted);
        if (body.Length == 0)
        {
            body.Write("{}"u8);
            (request.ContentType, request.ContentLength) = ("application/json", body.Length);
        }

        if (!request.HasJsonContentType())
        {
            shape.Faults.Add(new InputError("Content-Type", "the body must be sent as application/json."));
            return;
        }

        try
        {
            body.Position = 0;
            using var json = JsonDocument.Parse(body);
            shape.CheckMessage(type, json.RootElement, "");
        }
        catch (JsonException malformed)
        {
            shape.Faults.Add(new InputError(
                "", $"the body is not valid JSON at line {malformed.LineNumber + 1}, byte {malformed.BytePositionInLine + 1}."));
        }
        catch (InvalidOperationException)
        {
            shape.Faults.Add(new InputError("", "the body holds text that is not valid Unicode."));
        }

        body.Position = 0;
        request.Body = body;
    }
}
