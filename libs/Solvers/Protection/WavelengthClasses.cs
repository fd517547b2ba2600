using Waveplan.Core;

namespace Waveplan.Solvers.Protection;

/// <summary>Groups the wavelengths that are free on exactly the same links, and so can stand in for each other.</summary>
internal sealed class WavelengthClasses
{
    public WavelengthClasses(FibreGraph graph)
    {
        var links = Enumerable.Range(0, graph.LinkCount).ToList();
        var widths = links.Select(graph.Wavelengths).Distinct().ToList();
        var reservedOn = links.SelectMany(graph.Reserved, (link, wavelength) => (link, wavelength))
            .ToLookup(pair => pair.wavelength, pair => pair.link);
        All =
        [
            .. Enumerable.Range(0, widths.DefaultIfEmpty().Max())
                .GroupBy(wavelength => (int[])[widths.Count(width => width > wavelength), .. reservedOn[wavelength]], SameNumbers.Comparer)
                .Select(group => group.ToArray()),
        ];
    }

    /// <summary>Each class, with its wavelength indices in rising order.</summary>
    public int[][] All { get; }

    /// <summary>The same layout on the lowest wavelengths of each class.</summary>
    public Layout Compact(Layout layout)
    {
        var used = layout.Placements.OfType<Placement>()
            .SelectMany(placed => placed.WorkingWavelengths.Concat(placed.BackupWavelengths)).ToHashSet();
        var renamed = All.SelectMany(members => members.Where(used.Contains).Zip(members)).ToDictionary();
        return layout with
        {
            Placements = Array.ConvertAll(layout.Placements, placed => placed is null ? null
                : placed with
                {
                    WorkingWavelengths = Rename(placed.WorkingWavelengths),
                    BackupWavelengths = Rename(placed.BackupWavelengths),
                }),
        };

        int[] Rename(int[] wavelengths) => Array.ConvertAll(wavelengths, wavelength => renamed[wavelength]);
    }
}
