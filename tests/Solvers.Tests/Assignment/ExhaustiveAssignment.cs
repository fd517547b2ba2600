using Waveplan.Core;

namespace Waveplan.Solvers.Tests.Assignment;

/// <summary>Tries every route and every wavelength on every link, for every lightpath.</summary>
internal sealed class ExhaustiveAssignment
{
    private readonly Problem problem;
    private readonly List<int[]>[] routes;
    private readonly HashSet<(int Fibre, int Wavelength)> lit = [];
    private readonly int listed;

    /// <summary>Where every node converts, the lowest free wavelength of each link will do, and conversions are not counted.</summary>
    private readonly bool convertsFreely;
    private int allowed;
    private (int Unserved, int Top, int Conversions) best = (int.MaxValue, 0, 0);

    private ExhaustiveAssignment(Problem problem)
    {
        (this.problem, convertsFreely) = (problem, !problem.Converters.Contains(false));
        routes = [.. problem.DemandOf.Select(demand => BruteForce.Routes(problem.Graph, problem.Requests[demand]))];
        listed = problem.Instance.Network.Links.SelectMany(link => link.Reserved.Append(link.Wavelengths)).Max();
    }

    /// <summary>The least, in this order. The top is 0 for the most lightpaths.</summary>
    public static (int Unserved, int Top, int Conversions) Best(Instance instance, PlanningTask task)
    {
        var search = new ExhaustiveAssignment(new Problem(instance, task));

        // Allowing one more wavelength at a time keeps the search from wading through wasteful plans.
        var unroutable = search.routes.Count(known => known.Count == 0);
        for (var top = 1; top <= (task.Maximises() ? 1 : search.listed + search.routes.Length) && search.best.Unserved > unroutable; top++)
        {
            search.allowed = task.Maximises() ? int.MaxValue : top;
            search.Place(0, default, 0);
        }

        return search.best;
    }

    private void Place(int lightpath, (int Unserved, int Top, int Conversions) cost, int highest)
    {
        if (lightpath == routes.Length)
        {
            best = cost.CompareTo(best) < 0 ? cost : best;
            return;
        }

        foreach (var route in routes[lightpath])
        {
            Light(lightpath, route, 0, 0, cost, highest);
        }

        if ((cost with { Unserved = cost.Unserved + 1 }).CompareTo(best) < 0)
        {
            Place(lightpath + 1, cost with { Unserved = cost.Unserved + 1 }, highest);
        }
    }

    private void Light(int lightpath, int[] route, int hop, int previous, (int Unserved, int Top, int Conversions) cost, int highest)
    {
        if (cost.CompareTo(best) >= 0)
        {
            return;
        }

        if (hop == route.Length)
        {
            Place(lightpath + 1, cost, highest);
            return;
        }

        var (network, maximises) = (problem.Instance.Network, problem.Task.Maximises());
        var link = network.Links[Arc.Link(route[hop])];
        var top = Math.Min(maximises || link.HasWavelengths ? network.WavelengthsOn(link) : int.MaxValue, Math.Max(highest, listed) + 1);
        for (var wavelength = 1; wavelength <= Math.Min(top, allowed); wavelength++)
        {
            var channel = (problem.OneWay ? route[hop] : Arc.Link(route[hop]), wavelength);
            var converts = hop > 0 && wavelength != previous;
            if ((!converts || problem.Converters[problem.Graph.Tail(route[hop])])
                && !link.Reserved.Contains(wavelength) && lit.Add(channel))
            {
                var next = (cost.Unserved, maximises ? 0 : Math.Max(cost.Top, wavelength),
                    cost.Conversions + (converts && !convertsFreely ? 1 : 0));
                Light(lightpath, route, hop + 1, wavelength, next, Math.Max(highest, wavelength));
                lit.Remove(channel);
                if (convertsFreely)
                {
                    break;
                }
            }
        }
    }
}
