using Google.OrTools.LinearSolver;
using Waveplan.Core;
using Waveplan.Solvers;
using Waveplan.Solvers.Mapping;

namespace Waveplan.Exact.Mapping;

/// <summary>
/// Adds wavelengths to a model of whole routes: each stretch of a chosen route between converters takes one, and no channel is taken twice.
/// </summary>
internal sealed class WavelengthChoice
{
    private const long MostVariables = 200_000;

    private readonly IpNetwork network;
    private readonly Dictionary<RouteColumn, List<(Range Hops, int Wavelength, Variable Taken)>> options =
        new(ReferenceEqualityComparer.Instance);

    /// <summary>The model is unfinished if the stop rule is reached, and must then not be solved.</summary>
    public WavelengthChoice(IpNetwork network, RouteModel model, StopRule stop)
    {
        this.network = network;
        var (solver, empty) = (model.Solver, new Spectrum(network.Fibres, oneWay: false));
        var free = new ulong[empty.Words];
        Dictionary<(int Link, int Wavelength), Constraint> channels = [];
        foreach (var column in model.Columns.SelectMany(columns => columns).TakeWhile(_ => !stop.Reached))
        {
            options[column] = [];
            foreach (var hops in Stretches.Of(column.Route, network.Fibres, network.Problem.Converters))
            {
                var one = solver.MakeConstraint(0, 0);
                one.SetCoefficient(column.Variable, -1);
                empty.FreeAlong(column.Route.AsSpan(hops), free);
                foreach (var wavelength in Bits.Of(free))
                {
                    var taken = solver.MakeBoolVar("");
                    one.SetCoefficient(taken, 1);
                    options[column].Add((hops, wavelength, taken));
                    foreach (var channel in column.Route[hops].Select(arc => (Arc.Link(arc), wavelength)))
                    {
                        channels[channel] = channels.GetValueOrDefault(channel) ?? solver.MakeConstraint(0, 1);
                        channels[channel].SetCoefficient(taken, 1);
                    }
                }
            }
        }
    }

    /// <summary>Whether the model would stay small enough to build.</summary>
    public static bool Fits(IpNetwork network, List<int[]>[] routes) =>
        (long)routes.Sum(found => found.Count) * network.Capacity.Max() <= MostVariables;

    /// <summary>For each lightpath, its wavelengths in the solution just found.</summary>
    public int[][] Read(List<(RouteColumn Column, double Value)> solution)
    {
        var wavelengths = new int[network.LightpathCount][];
        foreach (var (column, _) in solution.Where(entry => entry.Value > 0.5))
        {
            wavelengths[column.Lightpath] = new int[column.Route.Length];
            foreach (var (hops, wavelength, _) in options[column].Where(option => option.Taken.SolutionValue() > 0.5))
            {
                wavelengths[column.Lightpath].AsSpan(hops).Fill(wavelength);
            }
        }

        return wavelengths;
    }
}
