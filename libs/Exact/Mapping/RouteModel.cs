using Google.OrTools.LinearSolver;
using Waveplan.Solvers.Mapping;

namespace Waveplan.Exact.Mapping;

/// <summary>One route of one lightpath as a variable of a model, with the failures that cut it.</summary>
internal sealed record RouteColumn(int Lightpath, int[] Route, int[] Failures, Variable Variable);

/// <summary>
/// The model in which each lightpath chooses among routes: one variable for each route, and for each limit a row over the routes that its
/// failure cuts. Routes and limits may be added in any order.
/// </summary>
internal sealed class RouteModel : IDisposable
{
    private readonly IpNetwork network;
    private readonly bool whole;
    private readonly Objective objective;
    private readonly int[] cutting;
    private readonly HashSet<(int Failure, string Partition)> known = [];
    private readonly List<int>[] rowsOfFailure;
    private readonly int[] everyone;

    /// <param name="network">The problem.</param>
    /// <param name="whole">Whether a lightpath takes one route, or may spread over several.</param>
    public RouteModel(IpNetwork network, bool whole)
    {
        (this.network, this.whole) = (network, whole);
        Solver = whole ? Backends.Boolean() : Backends.Linear();
        objective = Solver.Objective();
        objective.SetMinimization();
        cutting = new int[network.Failures.Count];
        everyone = [.. network.Lightpaths];
        Choices = [.. network.Lightpaths.Select(_ => Solver.MakeConstraint(1, 1))];
        Columns = [.. network.Lightpaths.Select(_ => new List<RouteColumn>())];
        rowsOfFailure = [.. cutting.Select(_ => new List<int>())];
    }

    public Solver Solver { get; }

    /// <summary>For each lightpath, the row that makes it choose.</summary>
    public Constraint[] Choices { get; }

    public List<RouteColumn>[] Columns { get; }

    public List<(CutLimit Limit, Constraint Row)> Rows { get; } = [];

    /// <summary>Adds the route, unless the lightpath has it already.</summary>
    public bool Add(int lightpath, int[] route)
    {
        if (route.Length == 0 || Columns[lightpath].Exists(column => column.Route.AsSpan().SequenceEqual(route)))
        {
            return false;
        }

        var variable = whole ? Solver.MakeBoolVar("") : Solver.MakeNumVar(0, double.PositiveInfinity, "");
        var column = new RouteColumn(lightpath, route, cutting[..network.Failures.Cutting(route, cutting)], variable);
        Columns[lightpath].Add(column);
        objective.SetCoefficient(variable, network.CostOf(route));
        Choices[lightpath].SetCoefficient(variable, 1);
        foreach (var (limit, row) in column.Failures.SelectMany(failure => rowsOfFailure[failure]).Select(index => Rows[index]))
        {
            if (Array.BinarySearch(limit.Lightpaths, lightpath) >= 0)
            {
                row.SetCoefficient(variable, 1);
            }
        }

        return true;
    }

    /// <summary>Adds the partition's limit on the failure, unless it is there already.</summary>
    public bool Add(int failure, Partition partition) => partition.LimitFor(failure) is { } limit && Add(limit, partition.Key);

    /// <summary>Adds the link's capacity, unless it is there already.</summary>
    public bool AddCapacity(int link) => Add(new CutLimit(link, everyone, network.Capacity[link]), "");

    public bool IsCapacity(CutLimit limit) => limit.Lightpaths == everyone;

    /// <summary>The columns that the last solution uses, with their values.</summary>
    public List<(RouteColumn Column, double Value)> Solution() =>
        [.. Columns.SelectMany(columns => columns).Select(column => (column, Value: column.Variable.SolutionValue()))
            .Where(entry => entry.Value > 1e-6)];

    /// <summary>For each lightpath, the route that has the largest share of it in a solution; empty if none has.</summary>
    public int[][] Rounded(List<(RouteColumn Column, double Value)> solution)
    {
        var routes = network.Lightpaths.Select(_ => Array.Empty<int>()).ToArray();
        foreach (var (column, _) in solution.OrderBy(entry => entry.Value))
        {
            routes[column.Lightpath] = column.Route;
        }

        return routes;
    }

    public void Dispose() => Solver.Dispose();

    private bool Add(CutLimit limit, string key)
    {
        if (!known.Add((limit.Failure, key)))
        {
            return false;
        }

        var row = Solver.MakeConstraint(double.NegativeInfinity, limit.Most);
        rowsOfFailure[limit.Failure].Add(Rows.Count);
        Rows.Add((limit, row));
        foreach (var lightpath in limit.Lightpaths)
        {
            foreach (var column in Columns[lightpath])
            {
                if (column.Failures.AsSpan().Contains(limit.Failure))
                {
                    row.SetCoefficient(column.Variable, 1);
                }
            }
        }

        return true;
    }
}
