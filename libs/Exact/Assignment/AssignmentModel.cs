using Google.OrTools.Sat;
using Waveplan.Core;
using Waveplan.Solvers;
using Waveplan.Solvers.Assignment;

namespace Waveplan.Exact.Assignment;

/// <summary>
/// The whole problem for CP-SAT. Converters cut each route into stretches, and there is a variable for each stretch and wavelength. All the
/// stretches of a route have the same number of wavelengths lit, which is the number of lightpaths on that route.
/// </summary>
internal sealed class AssignmentModel
{
    private readonly Traffic traffic;
    private readonly Spectrum dark;
    private readonly List<(Commodity Commodity, int[] Route, List<Stretch> Stretches)> routes = [];
    private readonly Dictionary<(int Fibre, int Wavelength), List<BoolVar>> users = [];

    /// <param name="catalogue">All routes.</param>
    /// <param name="width">The wavelengths to use; for the most lightpaths, the network's are used.</param>
    /// <param name="converters">For each node, whether it converts.</param>
    /// <param name="toPlace">How many more nodes the model must choose as converters.</param>
    public AssignmentModel(RouteCatalogue catalogue, int width, bool[] converters, int toPlace)
    {
        traffic = catalogue.Traffic;
        dark = traffic.Dark(width);
        Placed = Enumerable.Range(0, converters.Length).Where(node => toPlace > 0 && !converters[node])
            .ToDictionary(node => node, _ => Model.NewBoolVar(""));
        Model.Add(LinearExpr.Sum(Placed.Values) == toPlace);
        var mayConvert = Array.ConvertAll(converters, given => given || toPlace > 0);
        foreach (var (commodity, known) in traffic.Commodities.Zip(catalogue.Routes))
        {
            var served = LinearExpr.Sum([.. known.Select(route => AddRoute(commodity, route, mayConvert))]);
            Model.Add(served <= commodity.Lightpaths.Length);
            Served.Add(served);
        }

        BoolVar[] open = [.. Enumerable.Range(0, dark.Width).Select(_ => Model.NewBoolVar(""))];
        Top = LinearExpr.Sum(open);
        foreach (var (lower, higher) in open.Zip(open.Skip(1)))
        {
            Model.AddImplication(higher, lower);
        }

        foreach (var (channel, lit) in users)
        {
            Model.AddAtMostOne([.. lit, open[channel.Wavelength].Not()]);
        }
    }

    public CpModel Model { get; } = new();

    public LinearExprBuilder Served { get; } = LinearExpr.NewBuilder();

    public LinearExprBuilder Conversions { get; } = LinearExpr.NewBuilder();

    /// <summary>At least the highest wavelength in use.</summary>
    public LinearExpr Top { get; }

    /// <summary>For each node that may get a converter, whether it does.</summary>
    public Dictionary<int, BoolVar> Placed { get; }

    /// <summary>About how many variables such a model would have.</summary>
    public static long Size(RouteCatalogue catalogue, int width, bool[] converters, int toPlace) =>
        (long)width * catalogue.Routes.SelectMany(known => known)
            .Sum(route => 1 + (2 * route.Skip(1).Count(arc => toPlace > 0 || converters[catalogue.Traffic.Graph.Tail(arc)])));

    public Allocation Read(CpSolver solver)
    {
        var placements = new Placement?[traffic.LightpathCount];
        foreach (var (commodity, route, stretches) in routes)
        {
            foreach (var wavelengths in Thread(stretches, route.Length, solver))
            {
                placements[commodity.Lightpaths.First(lightpath => placements[lightpath] is null)] = new Placement(route, wavelengths);
            }
        }

        return new Allocation(placements);
    }

    /// <summary>
    /// Joins the lit wavelengths of a route's stretches into lightpaths, each of which keeps its wavelength where it can.
    /// </summary>
    private static int[][] Thread(List<Stretch> stretches, int hops, CpSolver solver)
    {
        int[][] lightpaths = [.. stretches[0].Lit.Values.Where(lit => solver.BooleanValue(lit)).Select(_ => new int[hops])];
        foreach (var (start, end, variables) in stretches)
        {
            int[] lit = [.. variables.Where(entry => solver.BooleanValue(entry.Value)).Select(entry => entry.Key)];
            int[] before = [.. lightpaths.Select(wavelengths => start == 0 ? -1 : wavelengths[start - 1])];
            var fresh = new Queue<int>(lit.Except(before));
            foreach (var (wavelengths, previous) in lightpaths.Zip(before))
            {
                wavelengths.AsSpan(start..end).Fill(lit.Contains(previous) ? previous : fresh.Dequeue());
            }
        }

        return lightpaths;
    }

    /// <summary>Returns the number of lightpaths on the route.</summary>
    private LinearExpr AddRoute(Commodity commodity, int[] route, bool[] mayConvert)
    {
        List<Stretch> stretches = [.. Stretches.Of(route, traffic.Graph, mayConvert).Select(hops => AddStretch(route, hops))];
        foreach (var (before, after) in stretches.Zip(stretches.Skip(1)))
        {
            Join(before, after, Placed.GetValueOrDefault(traffic.Graph.Tail(route[after.Start])));
        }

        routes.Add((commodity, route, stretches));
        return LinearExpr.Sum(stretches[0].Lit.Values);
    }

    private Stretch AddStretch(int[] route, Range hops)
    {
        var (stretch, free) = (new Stretch(hops.Start.Value, hops.End.Value, []), new ulong[dark.Words]);
        dark.FreeAlong(route.AsSpan(hops), free);
        foreach (var wavelength in Bits.Of(free))
        {
            stretch.Lit[wavelength] = Model.NewBoolVar("");
            foreach (var channel in route[hops].Select(arc => (traffic.FibreOf(arc), wavelength)))
            {
                users.TryAdd(channel, []);
                users[channel].Add(stretch.Lit[wavelength]);
            }
        }

        return stretch;
    }

    /// <summary>A wavelength that is lit before a node and not after it is a conversion, which needs a converter there.</summary>
    private void Join(Stretch before, Stretch after, BoolVar? placed)
    {
        Model.Add(LinearExpr.Sum(before.Lit.Values) == LinearExpr.Sum(after.Lit.Values));
        foreach (var (wavelength, lit) in before.Lit)
        {
            var converts = Model.NewBoolVar("");
            Model.AddBoolOr(after.Lit.TryGetValue(wavelength, out var kept) ? [lit.Not(), converts, kept] : [lit.Not(), converts]);
            Conversions.Add(converts);
            if (placed is not null)
            {
                Model.AddImplication(converts, placed);
            }
        }
    }

    /// <summary>The hops of a route between two converters, and for each usable wavelength whether it is lit there.</summary>
    private sealed record Stretch(int Start, int End, Dictionary<int, BoolVar> Lit);
}
