using System.IO.Compression;
using System.Text.Json;
using Google.Protobuf;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Reports;

/// <summary>The data of a page, which report.js unpacks. It is JSON in gzip and base64, so no name in it can be taken for markup.</summary>
internal static class ReportData
{
    /// <summary>
    /// Lightpaths are most of a large plan, so they stand apart as numbers: the demand's position, then each route. Those of a live
    /// domain have more to them than routes, and stay in the plan.
    /// </summary>
    public static string Pack(Plan plan, Drawing drawing, Resilience resilience)
    {
        var links = new FibreGraph(plan.Instance.Network).LinkIndex;
        var demands = plan.Instance.Demands.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        var rest = plan.Clone();
        List<object[]> lightpaths = [];
        if (plan.Live is null)
        {
            lightpaths.AddRange(plan.Lightpaths.Select(object[] (lightpath) =>
                [demands[lightpath.Demand], .. lightpath.Routes().Select(route => Numbers(route, links))]));
            rest.Lightpaths.Clear();
        }

        using var packed = new MemoryStream();
        using (var json = new StreamWriter(new GZipStream(packed, CompressionLevel.Optimal), bufferSize: 1 << 16))
        {
            json.Write($"{{\"lightpaths\":{JsonSerializer.Serialize(lightpaths)}");
            foreach (var (name, message) in new (string, IMessage)[] { ("plan", rest), ("drawing", drawing), ("resilience", resilience) })
            {
                json.Write($",\"{name}\":");
                JsonFormatter.Default.Format(message, json);
            }

            json.Write('}');
        }

        return Convert.ToBase64String(packed.ToArray());
    }

    /// <summary>The positions of a route's links, and its wavelengths: only one if it never changes.</summary>
    private static int[][] Numbers(Route route, IReadOnlyDictionary<string, int> links) =>
        [[.. route.Links.Select(id => links[id])], route.ConversionNodes().Any() ? [.. route.Wavelengths] : [route.Wavelengths[0]]];
}
