using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>Nodes' positions, and the lengths that follow from them.</summary>
internal static class Geography
{
    private const double EarthRadiusKm = 6371.0088;

    /// <summary>
    /// Gives a node a position that may be in degrees or on a drawing. <see cref="Settle"/> decides which, for all nodes at once.
    /// </summary>
    public static Node At(this Node node, Draft draft, double? east, double? north)
    {
        if (east is { } x && north is { } y)
        {
            (node.Longitude, node.Latitude) = (x, y);
        }
        else if ((east ?? north) is not null)
        {
            draft.Note("positions with only one coordinate were dropped");
        }

        return node;
    }

    /// <summary>Gives a link its length, if there is one.</summary>
    public static Link Measuring(this Link link, double? km)
    {
        if (km is { } length)
        {
            link.LengthKm = length;
        }

        return link;
    }

    /// <summary>
    /// Turns all positions into those of a drawing if the file says that they are, or if one of them cannot be in degrees.
    /// </summary>
    public static void Settle(Draft draft, bool isDrawing = false)
    {
        var placed = draft.Network.Nodes.Where(node => node.HasLatitude).ToList();
        var allSame = placed.Count > 1 && placed.All(node => node.Latitude == placed[0].Latitude && node.Longitude == placed[0].Longitude);
        isDrawing |= placed.Any(node => Math.Abs(node.Latitude) > 90 || Math.Abs(node.Longitude) > 180);

        // Layout programs place nodes within a unit square. No network lies there, in the Gulf of Guinea.
        isDrawing |= placed.Count > 2 && placed.All(node => Math.Abs(node.Latitude) <= 1 && Math.Abs(node.Longitude) <= 1);
        if (placed.Count == 0 || !(isDrawing || allSame))
        {
            return;
        }

        draft.Note(allSame
            ? "all nodes have the same coordinates, which were dropped"
            : "the coordinates are not degrees, so they serve only for drawing");
        foreach (var node in placed)
        {
            if (!allSame)
            {
                (node.X, node.Y) = (node.Longitude, node.Latitude);
            }

            node.ClearLatitude();
            node.ClearLongitude();
        }
    }

    /// <summary>Gives each link without a length the great-circle distance of its ends, where both are on the globe.</summary>
    public static void EstimateLengths(Draft draft)
    {
        var links = draft.Network.Links;
        var placed = draft.Network.Nodes.Where(node => node.HasLatitude && node.HasLongitude).DistinctBy(node => node.Id)
            .ToDictionary(node => node.Id);
        var estimated = 0;
        foreach (var link in links.Where(link => !link.HasLengthKm))
        {
            if (placed.TryGetValue(link.Source, out var source) && placed.TryGetValue(link.Target, out var target))
            {
                link.LengthKm = Math.Round(DistanceKm(source, target), 3);
                estimated++;
            }
        }

        if (estimated > 0)
        {
            draft.Note($"the lengths of {estimated:N0} of {links.Count.Of("link")} were estimated from coordinates, as great circles");
        }

        foreach (var link in links.Any(link => link.HasLengthKm) ? links.Where(link => !link.HasLengthKm) : [])
        {
            draft.Note("some links have no length, and no coordinates to estimate it from", link.Id);
        }
    }

    /// <summary>The haversine formula.</summary>
    private static double DistanceKm(Node a, Node b)
    {
        var north = double.SinPi((b.Latitude - a.Latitude) / 360);
        var east = double.SinPi((b.Longitude - a.Longitude) / 360);
        var chord = (north * north) + (double.CosPi(a.Latitude / 180) * double.CosPi(b.Latitude / 180) * east * east);
        return 2 * EarthRadiusKm * Math.Asin(Math.Sqrt(Math.Clamp(chord, 0, 1)));
    }
}
