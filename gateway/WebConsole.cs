using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;
using Waveplan.Reports;

namespace Waveplan.Gateway;

/// <summary>Serves the web console's files. They hold nothing of any user's: the console gets all its data from the public API.</summary>
internal static class WebConsole
{
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private static readonly WebFiles Files = new(typeof(WebConsole).Assembly);

    public static void MapConsole(this WebApplication app)
    {
        app.MapFile("/", "text/html", () => Files.Text("index.html"));
        app.MapFile("/console/console.css", "text/css", () => Files.Text("views.css") + Files.Text("console.css"));
        app.MapFile("/console/console.js", "text/javascript", () => Files.Bundle("console.js"));
        app.MapFile("/console/echarts.js", "text/javascript", () => Files.Text("echarts.js"));
        foreach (var example in (string[])["nsfnet.json", "nsfnet-ip-links.csv", "usnet.json"])
        {
            app.MapFile($"/console/{example}", "text/plain", () => Files.Text(example));
        }
    }

    /// <summary>A file is read when it is first asked for. Browsers keep it, and ask each time whether it has changed.</summary>
    private static void MapFile(this WebApplication app, string path, string type, Func<string> read)
    {
        var file = new Lazy<IResult>(() =>
        {
            var content = Encoding.UTF8.GetBytes(read());
            var tag = new EntityTagHeaderValue($"\"{Convert.ToHexString(SHA256.HashData(content))}\"");
            return Results.Bytes(content, $"{type}; charset=utf-8", entityTag: tag);
        });
        app.MapMethods(path, [HttpMethods.Get, HttpMethods.Head], context =>
        {
            var headers = context.Response.Headers;
            (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (Policy, "nosniff", "no-cache");
            return file.Value.ExecuteAsync(context);
        });
    }
}
