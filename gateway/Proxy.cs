using System.Net;
using System.Text.RegularExpressions;
using Google.Api;
using Google.Protobuf.Reflection;
using Google.Rpc;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Waveplan.Hosting;
using Yarp.ReverseProxy.Forwarder;

namespace Waveplan.Gateway;

/// <summary>Forwards the public routes, and no others, to their services with YARP.</summary>
internal static partial class Proxy
{
    /// <summary>One HTTP/2 port of a service takes every protocol. A stream may be silent for as long as its job waits.</summary>
    private static readonly ForwarderRequestConfig Forwarding = new()
    {
        Version = HttpVersion.Version20,
        VersionPolicy = HttpVersionPolicy.RequestVersionExact,
        ActivityTimeout = TimeSpan.FromDays(7),
    };

    private static readonly ProxyTransformer Transformer = new();

    public static IServiceCollection AddProxy(this IServiceCollection services) =>
        services.AddHttpForwarder().AddSingleton(provider => new HttpMessageInvoker(Clients.CreateHandler(provider, caller: null)));

    public static void MapProxy(this WebApplication app, IReadOnlyList<Backend> backends)
    {
        var (forwarder, connections) =
            (app.Services.GetRequiredService<IHttpForwarder>(), app.Services.GetRequiredService<HttpMessageInvoker>());
        foreach (var backend in backends)
        {
            foreach (var pattern in backend.Api.Methods.SelectMany(RoutesOf).Concat(backend.OtherRoutes).Distinct())
            {
                app.Map(pattern, context => ForwardAsync(context, backend, forwarder, connections)).WithMetadata(Access.Forwarded);
            }
        }
    }

    private static async Task ForwardAsync(HttpContext context, Backend backend, IHttpForwarder forwarder, HttpMessageInvoker connections)
    {
        var error = await forwarder.SendAsync(context, backend.Address.AbsoluteUri, connections, Forwarding, Transformer);
        if (error != ForwarderError.None && !context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            var refusal = IsTooLarge(context.GetForwarderErrorFeature()?.Exception)
                ? RequestLimits.TooLarge(context.RequestServices.GetRequiredService<HostSettings>())
                : new(StatusCodes.Status503ServiceUnavailable, Code.Unavailable, $"the {backend.Name} service is unavailable. Try again.");
            await refusal.WriteAsync(context);
        }
    }

    private static bool IsTooLarge(Exception? failure) => failure switch
    {
        null => false,
        BadHttpRequestException refused => refused.StatusCode == StatusCodes.Status413PayloadTooLarge,
        AggregateException several => several.InnerExceptions.Any(IsTooLarge),
        _ => IsTooLarge(failure.InnerException),
    };

    /// <summary>
    /// A method's gRPC path and its REST paths. A variable's segment takes any custom verb with it, as in <c>{id}:cancel</c>.
    /// </summary>
    private static IEnumerable<string> RoutesOf(MethodDescriptor method)
    {
        var rule = method.GetOptions()?.GetExtension(AnnotationsExtensions.Http);
        return (rule is null ? [] : rule.AdditionalBindings.Prepend(rule))
            .Select(binding => Variable().Replace(binding.Get + binding.Post + binding.Put + binding.Patch + binding.Delete, "{$1}"))
            .Append($"/{method.Service.FullName}/{method.Name}");
    }

    [GeneratedRegex(@"\{(\w+)\}[^/]*")]
    private static partial Regex Variable();
}
