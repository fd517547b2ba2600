using Waveplan.Core;

namespace Waveplan.Solvers.Assignment;

/// <summary>Takes conversions and then detours out of an allocation. It serves no fewer lightpaths, and on no more wavelengths.</summary>
internal sealed class Tidier(Traffic traffic, bool[] converters, int seed)
{
    private const int MostRepackings = 6;
    private const int RepackingMovesForEachLightpath = 60;
    private const int LeastRepackingMoves = 30_000;

    /// <summary>So dear that a search converts only to break a deadlock.</summary>
    private const double ReluctantConversion = 0.5;

    private static readonly Temper[] Tempers =
        [new(Heat: 0.005, Memory: 0.97), new(Heat: 0.02, Memory: 0.3), new(Heat: 0.02, Memory: 0.97)];

    private readonly SeededRandom random = new(seed, stream: -1);

    /// <param name="allocation">What to tidy.</param>
    /// <param name="guide">The prices under which it was found, if any.</param>
    /// <param name="stop">Ends the work early.</param>
    public Allocation Tidy(Allocation allocation, Tariff? guide, StopRule stop)
    {
        var tidied = new Shortener(traffic, converters, allocation).Shorten(stop);
        var shortest = tidied.Placements.Index()
            .Sum(entry => entry.Item is null ? 0L : traffic.CommodityFor(entry.Index).Shortest?.Length ?? 0);
        if ((tidied.Conversions == 0 && tidied.Hops == shortest) || Quest.Room(traffic, Width(tidied)) == 0 || stop.Reached)
        {
            return tidied;
        }

        var (byHops, repacking) = (Tariff.ByHops(traffic), stop.Within(stop.Remaining / 2));
        for (var attempt = 0; attempt < MostRepackings && tidied.Conversions > 0 && !repacking.Reached; attempt++)
        {
            tidied = Repack(tidied, guide ?? byHops, attempt, repacking);
        }

        tidied = new ChainMover(byHops, converters, tidied, Width(tidied), random).Improve(stop.Within(stop.Remaining * 0.7));
        return new Shortener(traffic, converters, tidied).Shorten(stop);
    }

    private int Width(Allocation allocation) => traffic.Dark(allocation.Top).Width;

    /// <summary>
    /// Searches for room for the converting lightpaths with no converter, and lets only those that are left over convert.
    /// </summary>
    private Allocation Repack(Allocation allocation, Tariff tariff, int attempt, StopRule stop)
    {
        var search = new EjectionSearch(tariff, converters, Width(allocation), random) { Temper = Tempers[attempt % Tempers.Length] };
        search.FillWithContinuous(allocation);
        var moves = Math.Max(LeastRepackingMoves, (long)RepackingMovesForEachLightpath * allocation.Served);
        search.Run(0, moves, stop.Within(stop.Remaining / 2));
        search.ConversionCost = ReluctantConversion;
        return search.Run(0, 2 * moves, stop) && search.ToAllocation() is var repacked && repacked.IsBetterThan(allocation, traffic)
            ? repacked : allocation;
    }
}
