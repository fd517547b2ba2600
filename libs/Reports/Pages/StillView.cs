using System.Net;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Reports;

/// <summary>The result and a plain map, for readers that run no scripts, such as the preview of a mail's attachment.</summary>
internal static class StillView
{
    private const int MostNamed = 150;
    private const int Margin = 90;

    public static string Of(Plan plan, Drawing drawing)
    {
        var places = drawing.Positions.ToDictionary(place => place.Node);
        var links = plan.Instance.Network.Links.Select(link => (From: places[link.Source], To: places[link.Target]))
            .Select(line => $"M{line.From.X:0} {line.From.Y:0}L{line.To.X:0} {line.To.Y:0}");
        var nodes = drawing.Positions.Select(place => (place.X, place.Y, Name: WebUtility.HtmlEncode(place.Node)))
            .Select(node => places.Count <= MostNamed
                ? $"""<circle cx="{node.X:0}" cy="{node.Y:0}" r="4"/><text x="{node.X:0}" y="{node.Y - 9:0}">{node.Name}</text>"""
                : $"""<circle cx="{node.X:0}" cy="{node.Y:0}" r="2"><title>{node.Name}</title></circle>""");
        var height = drawing.Positions.Select(place => place.Y).DefaultIfEmpty().Max();
        var bound = plan.Gap() is { } gap ? $"bound {plan.Bound:#,0.###}, gap {100 * gap:0.##} %" : "no bound";
        return $"""
            <p>The {plan.Task.Name()} plan is {plan.Status.ToString().ToLowerInvariant()}: objective {plan.Objective:#,0.###}, {bound}.
            It serves {plan.Lightpaths.Count.Of("lightpath")} and leaves {plan.UnservedCount():N0} unserved.</p>
            <p>Open this file in a browser with JavaScript to see routes, channels and failures.</p>
            <svg class="still" role="img" aria-label="Map of the network"
              viewBox="{-Margin} {-Margin} {NetworkDrawing.Side + (2 * Margin)} {height + (2 * Margin):0}">
            <path d="{string.Concat(links)}"/>{string.Concat(nodes)}</svg>
            """;
    }
}
