using Waveplan.Core;

namespace Waveplan.Solvers.Assignment;

/// <summary>
/// Packs lightpaths into a fixed number of wavelengths. A move takes a waiting lightpath, gives it its cheapest placement whatever
/// that clashes with, and repairs the clashes by ejecting the holders, which wait in their turn. The toll for ejecting a lightpath is
/// its value less the price of its route, so detours give way first. Each move adds to the lightpath's value and these additions fade,
/// so the search turns away from lightpaths that are hard to place, and does not go in circles. Where not all can be served, only as
/// many wait as the next goal needs. The others sit on a bench, and one of them takes a move over if it fits more cheaply.
/// Prices below are shares of a mean route's price. Each thread needs its own search.
/// </summary>
internal sealed class EjectionSearch
{
    /// <summary>
    /// A lightpath's value is this many times the price of its cheapest route, plus <see cref="FlatValue"/> and its urgency.
    /// </summary>
    private const double ValueForPrice = 1.6;
    private const double FlatValue = 0.06;
    private const double FirstDetour = 0.15;
    private const double TakeoverMargin = 0.06;
    private const int BenchSample = 32;
    private const int MovesBetweenRoams = 200;
    private const int MovesBetweenStopChecks = 16;

    private readonly Tariff tariff;
    private readonly Traffic traffic;
    private readonly ChannelBoard board;
    private readonly CorridorBuilder corridors;
    private readonly CorridorScan scan;
    private readonly Roamer roamer;
    private readonly SeededRandom random;
    private readonly List<int> waiting = [];
    private readonly List<int> bench = [];
    private readonly float[] urgency;

    /// <summary>For each lit lightpath, its toll without its urgency.</summary>
    private readonly float[] restingToll;
    private int movesToFading;

    /// <param name="tariff">The prices.</param>
    /// <param name="converters">For each node, whether the wavelength may change there.</param>
    /// <param name="width">The most wavelengths that it will be given.</param>
    /// <param name="random">The source of its choices.</param>
    public EjectionSearch(Tariff tariff, bool[] converters, int width, SeededRandom random)
    {
        (this.tariff, traffic, this.random) = (tariff, tariff.Traffic, random);
        board = new ChannelBoard(traffic, width);
        corridors = new CorridorBuilder(tariff);
        scan = new CorridorScan(traffic.Graph, board, converters, random);
        roamer = new Roamer(tariff, board, random);
        (urgency, restingToll) = (new float[traffic.LightpathCount], new float[traffic.LightpathCount]);
    }

    public Temper Temper { get; set; }

    /// <summary>What a conversion costs, as a share of a mean route's price; infinite to allow none.</summary>
    public double ConversionCost
    {
        set => scan.ConversionPrice = (ushort)Math.Clamp(value * tariff.Unit, 1, LaneArray.Never);
    }

    public int Unserved => waiting.Count + bench.Count;

    public int Width => board.Width;

    public long Moves { get; private set; }

    public Allocation ToAllocation() => board.ToAllocation();

    public void Resize(int width) => board.Resize(Math.Min(width, board.MostWidth), waiting);

    /// <summary>Of the cheapest so many lightpaths, places those that fit with hardly a detour, the dearest first.</summary>
    public void Fill(IEnumerable<int> lightpaths, int count, StopRule stop)
    {
        int[] order = [.. lightpaths];
        random.Shuffle(order.AsSpan());
        foreach (var (rank, lightpath) in order.OrderByDescending(LeastPrice).Index())
        {
            var cost = rank < order.Length - count || stop.Reached ? int.MaxValue : Scan(lightpath);
            if (cost < LeastPrice(lightpath) + (FirstDetour * tariff.Unit))
            {
                Place(lightpath, scan.Trace(cost));
            }
            else
            {
                bench.Add(lightpath);
            }
        }
    }

    /// <summary>Starts from an allocation. The lightpaths that convert are left waiting.</summary>
    public void FillWithContinuous(Allocation allocation)
    {
        foreach (var (lightpath, placement) in allocation.Placements.Index())
        {
            if (placement is { Conversions: 0 })
            {
                Place(lightpath, placement.Hops());
            }
            else if (placement is not null)
            {
                waiting.Add(lightpath);
            }
        }
    }

    /// <summary>Tells whether it gets down to so many unserved lightpaths before <see cref="Moves"/> reaches a number.</summary>
    public bool Run(int goal, long until, StopRule stop)
    {
        while (bench.Count > Math.Max(goal, 0))
        {
            CallUp();
        }

        while (Unserved > goal && waiting.Count > 0 && Moves < until && (Moves % MovesBetweenStopChecks != 0 || !stop.Reached))
        {
            Move();
        }

        return Unserved <= goal;
    }

    private static int TakeOut(List<int> list, int index)
    {
        var taken = list[index];
        list[index] = list[^1];
        list.RemoveAt(list.Count - 1);
        return taken;
    }

    /// <summary>Makes one of the cheaper lightpaths on the bench wait for a place.</summary>
    private void CallUp()
    {
        var cheapest = random.Next(bench.Count);
        for (var drawn = 1; drawn < BenchSample; drawn++)
        {
            cheapest = random.Next(bench.Count) is var other && LeastPrice(bench[other]) < LeastPrice(bench[cheapest]) ? other : cheapest;
        }

        waiting.Add(TakeOut(bench, cheapest));
    }

    private void Move()
    {
        var lightpath = TakeOut(waiting, random.Next(waiting.Count));
        var cost = Scan(lightpath);
        var route = cost < LaneArray.Never ? scan.Trace(cost) : [];
        if (++Moves % MovesBetweenRoams == 0 && roamer.Find(traffic.CommodityFor(lightpath).Request) is { } outside
            && scan.Cheapest(outside) is var outsideCost && outsideCost < cost)
        {
            route = scan.Trace(cost = outsideCost);
        }

        var (seat, limit) = (random.Next(bench.Count), cost - (TakeoverMargin * tariff.Unit));
        if (bench.Count > 0 && LeastPrice(bench[seat]) < limit && Scan(bench[seat]) is var rivalCost && rivalCost < limit)
        {
            (lightpath, bench[seat]) = (bench[seat], lightpath);
            route = scan.Trace(rivalCost);
        }

        urgency[lightpath] += (float)(Temper.Heat * tariff.Unit);
        Place(lightpath, route);
        if (--movesToFading <= 0)
        {
            Fade();
        }
    }

    private int Scan(int lightpath) => scan.Cheapest(corridors.Of(traffic.CommodityOf[lightpath]));

    /// <summary>Ejects those in the way. With no route, the lightpath goes on waiting.</summary>
    private void Place(int lightpath, ReadOnlySpan<Hop> route)
    {
        if (route.IsEmpty)
        {
            waiting.Add(lightpath);
        }

        var toll = (ValueForPrice * LeastPrice(lightpath)) + (FlatValue * tariff.Unit);
        foreach (var hop in route)
        {
            toll -= tariff.ArcPrices[hop.Arc];
            if (board.HolderOf(hop) is >= 0 and var holder)
            {
                board.Lift(holder);
                waiting.Add(holder);
            }
        }

        restingToll[lightpath] = (float)toll;
        board.Light(lightpath, route, (int)(restingToll[lightpath] + urgency[lightpath]));
    }

    private void Fade()
    {
        movesToFading = Math.Max(urgency.Length / 2, 100);
        for (var lightpath = 0; lightpath < urgency.Length; lightpath++)
        {
            if (urgency[lightpath] >= 1)
            {
                urgency[lightpath] *= (float)Temper.Memory;
                board.SetToll(lightpath, (int)(restingToll[lightpath] + urgency[lightpath]));
            }
        }
    }

    private int LeastPrice(int lightpath) => tariff.LeastPrices[traffic.CommodityOf[lightpath]];
}
