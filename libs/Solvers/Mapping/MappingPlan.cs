using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Solvers.Mapping;

/// <summary>
/// Turns routes into a plan: wavelengths, a reason for each lightpath left out, and every failure that splits the IP network.
/// </summary>
internal static class MappingPlan
{
    /// <param name="shortest">The problem, and why some of its demands have no route.</param>
    /// <param name="routes">
    /// For each lightpath; empty where it has none. Those that do not fit their links' wavelengths are left out.
    /// </param>
    /// <param name="bound">On the cost of any survivable mapping. The plan states it only if it is one itself.</param>
    /// <param name="infeasible">Whether it is proven that there is no survivable mapping.</param>
    /// <param name="wavelengths">The routes' wavelengths, if the solver chose them.</param>
    public static Plan Build(ShortestRoutes shortest, int[][] routes, double? bound, bool infeasible = false, int[][]? wavelengths = null)
    {
        var network = shortest.Network;
        wavelengths ??= Wavelengths.Assign(network, routes);
        var plan = new PlanBuilder(network.Problem);
        var lit = new IpRouting(network);
        List<int> dark = [];
        foreach (var lightpath in network.Lightpaths)
        {
            if (wavelengths[lightpath].Length > 0)
            {
                lit.Set(lightpath, routes[lightpath]);
                plan.Serve(network.Problem.DemandOf[lightpath], routes[lightpath], wavelengths[lightpath]);
            }
            else
            {
                dark.Add(lightpath);
            }
        }

        foreach (var lightpath in dark)
        {
            var (reason, detail) = WhyDark(shortest, lit, lightpath);
            plan.Leave(network.Problem.DemandOf[lightpath], reason, detail);
        }

        var splits = SplittingFailures(network, lit, dark);
        splits.ForEach(plan.SplitBy);
        return plan.Build(lit.Cost, dark.Count + splits.Count == 0 ? bound : null, infeasible || shortest.Hopeless.Length > 0);
    }

    private static Obstacle WhyDark(ShortestRoutes shortest, IpRouting lit, int lightpath)
    {
        var (problem, fibres) = (shortest.Network.Problem, shortest.Network.Fibres);
        var request = problem.RequestOf(lightpath);
        var ends = $"{fibres.NodeId(request.Source)} and {fibres.NodeId(request.Target)}";
        var full = shortest.Routes[lightpath].Select(Arc.Link).Where(link => lit.Room(link) <= 0).Select(fibres.LinkId).FirstOrDefault();
        return shortest.ObstacleTo(problem.DemandOf[lightpath]) ?? new Obstacle(Reason.NoSpectrum, full is null
            ? $"no route between {ends} was found with a wavelength free all the way"
            : $"link {full} on its shortest route has no wavelength left");
    }

    private static List<int> SplittingFailures(IpNetwork network, IpRouting lit, List<int> dark)
    {
        var islands = new Islands(network);
        var whole = dark.Count == 0 && network.IsConnected;
        return [.. Enumerable.Range(0, network.Failures.Count).Where(Splits)];

        bool Splits(int failure)
        {
            var isIdle = lit.Survivability.CutBy(failure).IsEmpty && network.LostRouter(failure) < 0;
            if (isIdle || (whole && !lit.Survivability.Splits(failure)))
            {
                return false;
            }

            islands.Play(failure, [.. lit.Survivability.CutBy(failure), .. dark]);
            return islands.Count > 1;
        }
    }
}
