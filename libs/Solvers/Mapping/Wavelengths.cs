using Waveplan.Core;

namespace Waveplan.Solvers.Mapping;

/// <summary>
/// Gives fixed routes their wavelengths. An ejection search gives as many lightpaths as it can one wavelength from end to end.
/// The others get what is left, with the fewest conversions for each. The same routes always get the same wavelengths.
/// </summary>
internal sealed class Wavelengths
{
    private const int MostMoves = 20_000;
    private const int MovesForEachLightpath = 40;
    private const int Nobody = -1;

    private readonly IpNetwork network;
    private readonly int[][] routes;
    private readonly Spectrum empty;
    private readonly SeededRandom random = new(0);

    /// <summary>For each link and wavelength, the lightpath that holds it.</summary>
    private readonly int[] holder;
    private readonly int[] colour;

    /// <summary>What it costs to take a lightpath's wavelength away. It grows each time that the lightpath has to look for one.</summary>
    private readonly int[] weight;
    private readonly List<int> waiting = [];

    private Wavelengths(IpNetwork network, int[][] routes)
    {
        (this.network, this.routes) = (network, routes);
        empty = new Spectrum(network.Fibres, oneWay: false);
        holder = new int[network.Fibres.LinkCount * empty.Width];
        colour = new int[routes.Length];
        weight = new int[routes.Length];
        Array.Fill(holder, Nobody);
        Array.Fill(colour, Nobody);
    }

    /// <summary>For each lightpath, a wavelength index for each arc; empty where it has no route or none could be found.</summary>
    public static int[][] Assign(IpNetwork network, int[][] routes) => new Wavelengths(network, routes).Run();

    private int[][] Run()
    {
        var order = network.Lightpaths.Where(lightpath => routes[lightpath].Length > 0)
            .OrderByDescending(lightpath => routes[lightpath].Length).ToList();
        waiting.AddRange(Enumerable.Reverse(order));
        var (best, fewest) = (Array.Empty<int>(), int.MaxValue);
        var common = new ulong[empty.Words];
        var moves = order.Count + Math.Min(MostMoves, MovesForEachLightpath * order.Count);
        for (var move = 0; move < moves && waiting.Count > 0; move++)
        {
            // The first pass is plain first fit, longest route first. After it, a lightpath may push others off a wavelength.
            var firstPass = move < order.Count;
            var lightpath = firstPass ? order[move] : waiting[random.Next(waiting.Count)];
            empty.FreeAlong(routes[lightpath], common);
            Place(lightpath, common, mayEject: !firstPass);
            if (move >= order.Count - 1 && waiting.Count < fewest)
            {
                (best, fewest) = ([.. colour], waiting.Count);
            }
        }

        return Convert(order, best);
    }

    private void Place(int lightpath, ReadOnlySpan<ulong> possible, bool mayEject)
    {
        weight[lightpath] += mayEject ? 1 + random.Next(2) : 1;
        var (chosen, least) = (Nobody, mayEject ? int.MaxValue : 1);
        foreach (var wavelength in Bits.Of(possible))
        {
            if (EjectionCost(routes[lightpath], wavelength) is var cost && cost < least)
            {
                (chosen, least) = (wavelength, cost);
                if (cost == 0)
                {
                    break;
                }
            }
        }

        if (chosen == Nobody)
        {
            return;
        }

        foreach (var arc in routes[lightpath])
        {
            if (Holder(arc, chosen) is not Nobody and var other)
            {
                Paint(other, chosen, Nobody);
                colour[other] = Nobody;
                waiting.Add(other);
            }
        }

        Paint(lightpath, chosen, lightpath);
        colour[lightpath] = chosen;
        waiting.RemoveAt(waiting.LastIndexOf(lightpath));
    }

    private int EjectionCost(int[] route, int wavelength)
    {
        var (cost, last) = (0, Nobody);
        foreach (var arc in route)
        {
            var other = Holder(arc, wavelength);
            cost += other != Nobody && other != last ? weight[other] : 0;
            last = other;
        }

        return cost;
    }

    private void Paint(int lightpath, int wavelength, int owner)
    {
        foreach (var arc in routes[lightpath])
        {
            Holder(arc, wavelength) = owner;
        }
    }

    private ref int Holder(int arc, int wavelength) => ref holder[(Arc.Link(arc) * empty.Width) + wavelength];

    /// <summary>Lights the coloured lightpaths, then fits the others into what is left, converting where the task allows.</summary>
    private int[][] Convert(List<int> order, int[] colours)
    {
        var spectrum = new Spectrum(network.Fibres, oneWay: false);
        var assigned = Array.ConvertAll(routes, route => new int[route.Length]);
        foreach (var lightpath in order.OrderBy(lightpath => colours[lightpath] == Nobody))
        {
            Array.Fill(assigned[lightpath], colours[lightpath]);
            if (colours[lightpath] != Nobody || spectrum.TryFirstFit(routes[lightpath], network.Problem.Converters, assigned[lightpath]))
            {
                spectrum.Take(routes[lightpath], assigned[lightpath]);
            }
            else
            {
                assigned[lightpath] = [];
            }
        }

        return assigned;
    }
}
