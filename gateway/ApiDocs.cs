using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Grpc.JsonTranscoding;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.ApiExplorer;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using Microsoft.OpenApi.Extensions;
using Microsoft.OpenApi.Models;
using Swashbuckle.AspNetCore.Swagger;
using Swashbuckle.AspNetCore.SwaggerGen;
using Swashbuckle.AspNetCore.SwaggerUI;
using Waveplan.V1;

namespace Waveplan.Gateway;

/// <summary>The OpenAPI document of all services, and a page to try it. Neither costs anything until it is first asked for.</summary>
internal static class ApiDocs
{
    public const string PagePath = "/docs";

    private const string DocumentPath = "/openapi.json";
    private const string Version = "v1";

    public static void MapApiDocs(this WebApplication app, IReadOnlyList<Backend> backends)
    {
        var document = new Lazy<string>(() => Describe(backends));
        var page = new Lazy<RequestDelegate>(() => Page(app.Services));
        app.MapGet(DocumentPath, context => Results.Text(document.Value, "application/json").ExecuteAsync(context));
        app.MapGet($"{PagePath}/{{**file}}", context =>
        {
            // The page's files come from middleware, which stands back when an endpoint has matched.
            context.SetEndpoint(null);
            return page.Value(context);
        });
    }

    private static RequestDelegate Page(IServiceProvider services) => new ApplicationBuilder(services).UseSwaggerUI(new SwaggerUIOptions
    {
        RoutePrefix = PagePath[1..],
        DocumentTitle = "Waveplan API",
        ConfigObject = { Urls = [new() { Url = DocumentPath, Name = Version }], TryItOutEnabled = true, ValidatorUrl = null },
    }).Build();

    /// <summary>The generator reads endpoints, so a host that never starts declares those of all the services.</summary>
    private static string Describe(IReadOnlyList<Backend> backends)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore();
        builder.Services.AddRouting().AddGrpcSwagger().AddSwaggerGen(Configure);
        using var declared = builder.Build();
        declared.UseRouting().UseEndpoints(endpoints => backends.ToList().ForEach(backend => backend.Declare(endpoints)));
        return declared.Services.GetRequiredService<ISwaggerProvider>().GetSwagger(Version).SerializeAsJson(OpenApiSpecVersion.OpenApi3_0);
    }

    private static void Configure(SwaggerGenOptions swagger)
    {
        swagger.SwaggerDoc(Version, new OpenApiInfo { Title = "Waveplan", Version = Version });
        swagger.CustomSchemaIds(type => type == typeof(Google.Rpc.Status) ? "Error" : type.Name);
        swagger.CustomOperationIds(NameOf);
        var comments = Path.ChangeExtension(typeof(Job).Assembly.Location, ".xml");
        if (File.Exists(comments))
        {
            swagger.IncludeXmlComments(comments);
            swagger.IncludeGrpcXmlComments(comments, includeControllerXmlComments: true);
        }
    }

    private static string? NameOf(ApiDescription operation) => operation.ActionDescriptor.EndpointMetadata
        .OfType<GrpcJsonTranscodingMetadata>().FirstOrDefault()?.MethodDescriptor.Name;
}
