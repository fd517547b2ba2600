using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;
using Waveplan.Hosting;
using Waveplan.Pipeline.V1;
using static Microsoft.AspNetCore.Http.StatusCodes;
using static Waveplan.RwaDynamic.TapiJson;

namespace Waveplan.RwaDynamic;

/// <summary>TAPI 2.1.3 over RESTCONF (RFC 8040). A client sees and deletes only the services that it made here.</summary>
internal sealed class RestconfApi(DomainDirectory domains, HostSettings settings)
{
    private const string YangJson = Restconf.YangJson;
    private const string PlainJson = "application/json";
    private const string Connectivity = "connectivity-context";
    private const string Topology = "topology-context";
    private const string HostMeta =
        """<XRD xmlns="http://docs.oasis-open.org/ns/xri/xrd-1.0"><Link rel="restconf" href="/restconf"/></XRD>""";
    private const int MostBodyBytes = 1 << 20;

    public void Map(WebApplication app)
    {
        app.Map(Restconf.Route, ServeAsync);
        app.Map(Restconf.DomainRoute, ServeAsync);
        app.MapGet(Restconf.DiscoveryRoute, Results.Text(HostMeta, "application/xrd+xml").ExecuteAsync);
    }

    /// <summary>All clients without credentials are one owner.</summary>
    private static string OwnerOf(HttpContext context) => context.Features.Get<Caller>()?.Name ?? "";

    /// <summary>The type of JSON that the client takes, or null if it takes neither.</summary>
    private static string? ReplyType(HttpRequest request) => request.GetTypedHeaders().Accept switch
    {
        [] => YangJson,
        var accepted when accepted.Any(type => type.MediaType == PlainJson) && accepted.All(type => type.MediaType != YangJson) =>
            PlainJson,
        var accepted => accepted.Any(type => type.MediaType == YangJson || type.MatchesAllSubTypes) ? YangJson : null,
    };

    private static Task ReplyAsync(HttpContext context, int status, JsonNode body)
    {
        context.Response.StatusCode = status;
        return context.Response.WriteAsJsonAsync(body, options: null, ReplyType(context.Request) ?? YangJson, context.RequestAborted);
    }

    private async Task ServeAsync(HttpContext context)
    {
        try
        {
            if (context.Request.Query.Keys.FirstOrDefault() is { } parameter)
            {
                throw RestconfException.Invalid($"the query parameter \"{parameter}\" is not supported.");
            }

            await (ReplyType(context.Request) is null
                ? throw new RestconfException(Status406NotAcceptable, "invalid-value", $"replies are {YangJson} or {PlainJson}.")
                : RouteAsync(context, await DomainOfAsync(context), (string?)context.Request.RouteValues["path"] ?? ""));
        }
        catch (Exception failure) when (!context.Response.HasStarted && RestconfException.Of(failure) is { } error)
        {
            await ReplyAsync(context, error.Status, error.ToJson());
        }
    }

    private async Task<LiveDomain> DomainOfAsync(HttpContext context)
    {
        var named = (string?)context.Request.RouteValues["domain"] ?? settings.TapiDomain;
        var id = named ?? await domains.IdsAsync(context.RequestAborted) switch
        {
            [var only] => only,
            [] => throw RestconfException.NotFound("there is no domain yet. Create one with POST /v1/domains."),
            _ => throw RestconfException.NotFound(
                "there are several domains. Use /domains/{domain}/restconf, or start the server with --tapi-domain."),
        };
        return await domains.GetAsync(id, context.RequestAborted);
    }

    private Task RouteAsync(HttpContext context, LiveDomain domain, string path)
    {
        var steps = DataPath.Parse(path);
        var write = steps switch
        {
            [{ Name: "data" }, { Name: "context" }, { Name: Connectivity, Key: null }] => HttpMethods.Post,
            [{ Name: "data" }, { Name: "context" }, { Name: Connectivity }, { Name: Services, Key: not null }] => HttpMethods.Delete,
            _ => null,
        };
        var method = context.Request.Method;
        if (HttpMethods.IsGet(method) || HttpMethods.IsHead(method))
        {
            return ReplyAsync(
                context, Status200OK, Read(domain, OwnerOf(context), steps) ?? throw RestconfException.NotFound($"there is no /{path}."));
        }

        if (method == write)
        {
            return steps[^1].Key is { } uuid ? DeleteAsync(context, domain, uuid) : CreateAsync(context, domain);
        }

        context.Response.Headers.Allow = $"GET, HEAD, OPTIONS{(write is null ? "" : $", {write}")}";
        return HttpMethods.IsOptions(method) ? Task.CompletedTask
            : throw new RestconfException(
                Status405MethodNotAllowed, "operation-not-supported", $"/{path} takes {context.Response.Headers.Allow}.");
    }

    private JsonNode? Read(LiveDomain domain, string owner, PathStep[] steps) => steps switch
    {
        [] => JsonNode.Parse("""{"ietf-restconf:restconf": {"data": {}, "operations": {}}}"""),
        [{ Name: "data", Key: null }] =>
            new JsonObject { ["ietf-restconf:data"] = DataPath.Wrap(Context(domain, owner, []), new("tapi-common", "context", null)) },
        [{ Name: "data", Key: null }, { Module: "tapi-common", Name: "context", Key: null }, .. var inner] =>
            DataPath.Find(Context(domain, owner, inner), inner) is not { } found ? null
            : settings.TapiBareSips && inner is [{ Name: Sips, Key: not null }] ? found
            : DataPath.Wrap(found, steps[^1]),
        _ => null,
    };

    /// <summary>As much of the context as holds what the steps lead to.</summary>
    private static JsonObject Context(LiveDomain domain, string owner, PathStep[] steps)
    {
        var (state, ids) = (domain.State, new TapiIds(domain.Log.Record, domain.Instance.Network));
        var owned = state.Connections.Values.Where(held => held.Tapi?.Owner == owner && steps switch
        {
            [_, { Name: Services, Key: { } uuid }, ..] => held.Connection.Id == uuid,
            [_, { Name: "connection", Key: { } uuid }, ..] => ids.Connection(held.Connection.Id) == uuid,
            _ => true,
        });
        var services = new TapiConnectivity([.. owned], domain.Instance.OneWay, ids);
        var topology = new TapiTopology(domain.Instance, state, ids);
        (string Member, Func<JsonNode> Make)[] parts =
        [
            ("uuid", () => ids.Context),
            ("name", () => LocalName(domain.Settings.Id)),
            (Sips, () => topology.ServiceInterfacePoints(steps.FirstOrDefault()?.Key)),
            ($"tapi-topology:{Topology}", () => topology.Context(services.EndPoints())),
            ($"tapi-connectivity:{Connectivity}", services.Context),
        ];
        return new JsonObject(parts.Where(part => steps is [] || part.Member.EndsWith(steps[0].Name, StringComparison.Ordinal))
            .Select(part => KeyValuePair.Create(part.Member, (JsonNode?)part.Make())));
    }

    private static async Task CreateAsync(HttpContext context, LiveDomain domain)
    {
        var (request, origin) = await ReadServiceAsync(context, domain);
        var answer = await domain.SetUpAsync(request, origin, context.RequestAborted);
        if (answer.Blocked is { } blocked)
        {
            throw new RestconfException(Status409Conflict, "resource-denied", blocked.Detail, Answers.NameOf(blocked.Reason));
        }

        context.Response.Headers.Location = $"{context.Request.Path.ToUriComponent().TrimEnd('/')}/{Services}={answer.OrThrow().Id}";
        context.Response.StatusCode = Status201Created;
    }

    private static async Task DeleteAsync(HttpContext context, LiveDomain domain, string uuid)
    {
        (await domain.ReleaseAsync(uuid, OwnerOf(context), context.RequestAborted)).OrThrow();
        context.Response.StatusCode = Status204NoContent;
    }

    private static async Task<(Connection Request, TapiOrigin Origin)> ReadServiceAsync(HttpContext context, LiveDomain domain)
    {
        if (!MediaTypeHeaderValue.TryParse(context.Request.ContentType, out var type)
            || type.MediaType.Value?.ToLowerInvariant() is not (YangJson or PlainJson))
        {
            throw new RestconfException(Status415UnsupportedMediaType, "invalid-value", $"send the body as {YangJson} or {PlainJson}.");
        }

        try
        {
            context.Request.EnableBuffering(MostBodyBytes, MostBodyBytes);
            using var json = await JsonDocument.ParseAsync(context.Request.Body, cancellationToken: context.RequestAborted);
            return new ServiceRequest(domain, new TapiIds(domain.Log.Record, domain.Instance.Network))
                .Read(json.RootElement, OwnerOf(context));
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            var where = failure is JsonException malformed
                ? $" at line {malformed.LineNumber + 1}, byte {malformed.BytePositionInLine + 1}" : "";
            throw new RestconfException(Status400BadRequest, "malformed-message", $"the body is not valid JSON{where}.");
        }
        catch (IOException)
        {
            throw new RestconfException(Status413PayloadTooLarge, "too-big", $"a body holds up to {MostBodyBytes >> 20} MB.");
        }
    }
}
