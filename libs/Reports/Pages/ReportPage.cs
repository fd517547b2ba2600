using System.Net;
using System.Security.Cryptography;
using System.Text;
using Waveplan.V1;

namespace Waveplan.Reports;

/// <summary>One HTML page that holds a plan, its analysis and all the code that shows them. Its policy lets it load nothing.</summary>
internal static class ReportPage
{
    /// <summary>For a plan in which the verifier finds no fault.</summary>
    public static string Render(Plan plan, CutModel? cuts = null, CancellationToken cancellation = default)
    {
        var drawing = NetworkDrawing.Of(plan.Instance.Network);
        var data = ReportData.Pack(plan, drawing, ResilienceAnalysis.Of(plan, cuts, cancellation));
        var files = WebFiles.Shared;
        var (style, charts, script) = (files.Text("views.css"), files.Text("echarts.js"), files.Bundle("report.js"));
        var policy = $"default-src 'none'; script-src {Hash(charts)} {Hash(script)}; style-src {Hash(style)}; "
            + "img-src data:; base-uri 'none'; form-action 'none'";
        var title = WebUtility.HtmlEncode(plan.Instance.Name.Length > 0 ? plan.Instance.Name : "Network plan");
        return $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{title} - Waveplan report</title>
            <link rel="icon" href="data:,">
            <style>{style}</style>
            </head>
            <body>
            <noscript><main><h1>{title}</h1>
            {StillView.Of(plan, drawing)}
            </main></noscript>
            <script id="data" type="application/gzip">{data}</script>
            <script>{charts}</script>
            <script type="module">{script}</script>
            </body>
            </html>

            """;
    }

    private static string Hash(string inline) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(inline)))}'";
}
