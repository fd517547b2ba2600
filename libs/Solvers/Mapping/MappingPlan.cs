using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Solvers.Mapping;

/// <summary>Turns routes into a plan: wavelengths, a reason for each lightpath left out, and every failure that splits the IP network.</summary>
internal static class MappingPlan
{
    /// <param name="network">The problem.</param>
    /// <param name="routes">For each lightpath; empty where it has none. Those that do not fit their links' wavelengths are left out.</param>
    /// <param name="bound">On the cost of any survivable mapping. The plan states it only if it is one itself.</param>
    /// <param name="infeasible">Whether it is proven that there is no survivable mapping.</param>
    /// <param name="wavelengths">The routes' wavelengths, if the solver chose them.</param>
    public static Plan Build(IpNetwork network, int[][] routes, double? bound, bool infeasible = false, int[][]? wavelengths = null)
    {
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

        infeasible |= Explain(network, lit, dark, plan);
        var splits = SplittingFailures(network, lit, dark);
        splits.ForEach(plan.SplitBy);
        return plan.Build(lit.Cost, dark.Count + splits.Count == 0 ? bound : null, infeasible);
    }

    /// <summary>Gives each dark lightpath its reason, and says whether one of them provably has no route at all.</summary>
    private static bool Explain(IpNetwork network, IpRouting lit, List<int> dark, PlanBuilder plan)
    {
        var (problem, search, hopeless) = (network.Problem, new RouteSearch(network.Fibres), false);
        foreach (var lightpaths in dark.GroupBy(lightpath => problem.DemandOf[lightpath]))
        {
            var request = problem.Requests[lightpaths.Key];
            var route = search.Cheapest(request, problem.ArcCosts);
            hopeless |= route is null && search.Proven;
            var ends = $"{network.Fibres.NodeId(request.Source)} and {network.Fibres.NodeId(request.Target)}";
            var full = route?.Select(Arc.Link).Where(link => lit.Room(link) <= 0).Select(network.Fibres.LinkId).FirstOrDefault();
            var (reason, detail) =
                route is null && !search.Proven ? (Reason.SearchStopped, $"no route between {ends} through its via nodes was found")
                : route is null ? (Reason.NoRoute, $"no route joins {ends}{(request.IsFree ? "" : " within the demand's constraints")}")
                : full is not null ? (Reason.NoSpectrum, $"link {full} on its shortest route has no wavelength left")
                : (Reason.NoSpectrum, $"no route between {ends} was found with a wavelength free all the way");
            foreach (var _ in lightpaths)
            {
                plan.Leave(lightpaths.Key, reason, detail);
            }
        }

        return hopeless;
    }

    private static List<int> SplittingFailures(IpNetwork network, IpRouting lit, List<int> dark)
    {
        var islands = new Islands(network);
        var whole = dark.Count == 0 && new WeakSpots(network.Graph).ComponentCount == 1;
        return [.. Enumerable.Range(0, network.Failures.Count).Where(Splits)];

        bool Splits(int failure)
        {
            if ((lit.Survivability.CutBy(failure).IsEmpty && network.LostRouter(failure) < 0) || (whole && !lit.Survivability.Splits(failure)))
            {
                return false;
            }

            islands.Play(failure, [.. lit.Survivability.CutBy(failure), .. dark]);
            return islands.Count > 1;
        }
    }
}
