using Waveplan.Core;

namespace Waveplan.Solvers.Assignment;

/// <summary>Looks beyond the corridors, so that no route is out of a search's reach. Each thread needs its own.</summary>
internal sealed class Roamer(Tariff tariff, ChannelBoard board, SeededRandom random)
{
    private readonly RuledSearch search = new(tariff.Traffic.Graph);
    private readonly double[] weights = new double[tariff.ArcPrices.Length];

    /// <summary>The cheapest route in the whole network on a random wavelength or, now and then, as if every node could convert.</summary>
    public Corridor? Find(RouteRequest request)
    {
        var (wavelength, anyWavelength) = (random.Next(board.Width), random.Next(4) == 0);
        for (var arc = 0; arc < weights.Length; arc++)
        {
            var fibre = tariff.Traffic.FibreOf(arc);
            var toll = anyWavelength ? board.Tolls.Least(fibre, LaneArray.BlocksFor(board.Width)) : board.Tolls[fibre, wavelength];
            weights[arc] = toll == LaneArray.Never ? double.PositiveInfinity : tariff.ArcPrices[arc] + toll;
        }

        return search.Find(request, weights) is { } route ? Corridor.Of(tariff, [route]) : null;
    }
}
