using Waveplan.Core;

namespace Waveplan.Solvers.Assignment;

/// <summary>
/// Shortens a route, or spares it a conversion, when others are in the way: it ejects them, places them in their turn, and keeps the
/// chain of moves only if all find room and the whole is better for it.
/// </summary>
internal sealed class ChainMover
{
    private const int LongestChain = 40;
    private const int MostPasses = 12;

    /// <summary>Of two allocations, the one with fewer conversions wins, unless it costs this many more channels for each.</summary>
    private const int HopsForConversion = 1_000;

    private readonly Tariff tariff;
    private readonly ChannelBoard board;
    private readonly CorridorBuilder corridors;
    private readonly CorridorScan scan;
    private readonly SeededRandom random;
    private readonly Stack<int> waiting = [];
    private readonly Dictionary<int, Placement?> moved = [];

    /// <param name="tariff">The same price for every arc.</param>
    /// <param name="converters">For each node, whether the wavelength may change there.</param>
    /// <param name="allocation">Where to start.</param>
    /// <param name="width">The wavelengths that it may use.</param>
    /// <param name="random">The source of its choices.</param>
    public ChainMover(Tariff tariff, bool[] converters, Allocation allocation, int width, SeededRandom random)
    {
        (this.tariff, this.random) = (tariff, random);
        board = new ChannelBoard(tariff.Traffic, width);
        corridors = new CorridorBuilder(tariff);
        scan = new CorridorScan(tariff.Traffic.Graph, board, converters, random) { ConversionPrice = (ushort)(3 * tariff.HopPrice) };
        foreach (var (lightpath, placement) in allocation.Placements.Index())
        {
            Restore(lightpath, placement);
        }
    }

    /// <summary>Passes over the lightpaths until a pass gains next to nothing.</summary>
    public Allocation Improve(StopRule stop)
    {
        var lightpaths = Enumerable.Range(0, tariff.Traffic.LightpathCount);
        var idlePasses = 0;
        for (var pass = 0; pass < MostPasses && idlePasses < 3 && !stop.Reached; pass++)
        {
            var gains = lightpaths.Where(lightpath => board.IsLit(lightpath) && Waste(lightpath) > 0)
                .TakeWhile(_ => !stop.Reached).Count(TryChain);
            idlePasses = gains > tariff.Traffic.LightpathCount / 500 ? 0 : idlePasses + 1;
        }

        return board.ToAllocation();
    }

    private bool TryChain(int first)
    {
        moved.Clear();
        waiting.Clear();
        var saved = Eject(first);
        for (var move = 0; move < LongestChain && saved > 0 && waiting.TryPop(out var lightpath); move++)
        {
            var cost = scan.Cheapest(corridors.Of(tariff.Traffic.CommodityOf[lightpath]));
            saved = cost == LaneArray.Never ? 0 : saved + Place(lightpath, scan.Trace(cost));
        }

        var kept = saved > 0 && waiting.Count == 0;
        foreach (var lightpath in moved.Keys)
        {
            if (kept)
            {
                board.SetToll(lightpath, Toll());
            }
            else
            {
                board.Lift(lightpath);
            }
        }

        foreach (var (lightpath, placement) in kept ? [] : moved)
        {
            Restore(lightpath, placement);
        }

        return kept;
    }

    /// <summary>Returns the waste of those that it ejects, less its own.</summary>
    private int Place(int lightpath, ReadOnlySpan<Hop> route)
    {
        var saved = 0;
        foreach (var hop in route)
        {
            saved += board.HolderOf(hop) is >= 0 and var holder ? Eject(holder) : 0;
        }

        board.Light(lightpath, route, ChannelBoard.MostToll);
        return saved - Waste(lightpath);
    }

    private int Eject(int lightpath)
    {
        var waste = Waste(lightpath);
        moved.TryAdd(lightpath, board.PlacementOf(lightpath));
        board.Lift(lightpath);
        waiting.Push(lightpath);
        return waste;
    }

    private void Restore(int lightpath, Placement? placement)
    {
        if (placement is not null)
        {
            board.Light(lightpath, placement.Hops(), Toll());
        }
    }

    /// <summary>A little less than a hop, so one ejection is worth a hop saved. The noise sends each try another way.</summary>
    private int Toll() => (int)(tariff.HopPrice * (0.6 + (0.3 * random.NextDouble())));

    /// <summary>The conversions of a lit lightpath, and its hops beyond the fewest.</summary>
    private int Waste(int lightpath)
    {
        var route = board.RouteOf(lightpath);
        var waste = route.Length - (tariff.Traffic.CommodityFor(lightpath).Shortest?.Length ?? 0);
        for (var hop = 1; hop < route.Length; hop++)
        {
            waste += route[hop].Wavelength == route[hop - 1].Wavelength ? 0 : HopsForConversion;
        }

        return waste;
    }
}
