using Google.OrTools.LinearSolver;
using Waveplan.Core;
using Waveplan.Solvers.Mapping;

namespace Waveplan.Exact.Mapping;

/// <summary>
/// Routes as unit flows over the arcs, within the links' capacities. A lightpath with nodes to pass has one flow for each leg, and
/// together they enter no node twice.
/// </summary>
internal sealed class FlowModel : IDisposable
{
    private readonly IpNetwork network;
    private readonly FibreGraph fibres;

    /// <summary>For each lightpath, leg and arc.</summary>
    private readonly Variable[][][] flows;
    private readonly Dictionary<(int Lightpath, int Failure), Variable> groupUse = [];
    private readonly HashSet<string> forbidden = [];

    /// <summary>The model is unfinished if the stop rule is reached, and must then not be used.</summary>
    public FlowModel(IpNetwork network, StopRule stop)
    {
        (this.network, fibres) = (network, network.Fibres);
        Solver.Objective().SetMinimization();
        flows = [.. network.Lightpaths.TakeWhile(_ => !stop.Reached).Select(lightpath => Flows(network.Problem.RequestOf(lightpath)))];
        var scarce = Enumerable.Range(0, fibres.LinkCount).Where(link => network.Capacity[link] < network.LightpathCount);
        foreach (var link in scarce.TakeWhile(_ => !stop.Reached))
        {
            AtMost(network.Capacity[link], network.Lightpaths.SelectMany(lightpath => OnLink(lightpath, link)));
        }
    }

    public Solver Solver { get; } = Backends.Integer();

    /// <summary>Keeps every failure from cutting too many of the IP links between the partition's parts.</summary>
    public void Forbid(Partition partition)
    {
        if (!forbidden.Add(partition.Key))
        {
            return;
        }

        for (var failure = 0; failure < network.Failures.Count; failure++)
        {
            if (partition.LimitFor(failure) is { } limit)
            {
                AtMost(limit.Most, limit.Lightpaths.SelectMany(lightpath => CutBy(lightpath, limit.Failure)));
            }
        }
    }

    /// <summary>The routes of the solution just found, without any cycles that lie beside them.</summary>
    public int[][] Routes()
    {
        var search = new RouteSearch(fibres);
        return [.. network.Lightpaths.Select(lightpath => Legs(network.Problem.RequestOf(lightpath)).SelectMany((ends, leg) =>
            search.Cheapest(ends, Array.ConvertAll(flows[lightpath][leg], flow => flow.SolutionValue() > 0.5 ? 1 : double.PositiveInfinity))
                ?? throw new InvalidOperationException("A unit flow holds no route.")).ToArray())];
    }

    public void Dispose() => Solver.Dispose();

    private static IEnumerable<RouteRequest> Legs(RouteRequest request) =>
        request.Via.Prepend(request.Source).Zip(request.Via.Append(request.Target), (from, to) => new RouteRequest(from, to));

    private Variable[][] Flows(RouteRequest request)
    {
        var legs = Legs(request).Select(ends => Flow(ends, request)).ToArray();
        if (double.IsFinite(request.MaxKm))
        {
            var reach = Solver.MakeConstraint(0, request.MaxKm);
            foreach (var (arc, flow) in legs.SelectMany(leg => leg.Index()))
            {
                reach.SetCoefficient(flow, fibres.LengthKm(Arc.Link(arc)));
            }
        }

        for (var node = 0; legs.Length > 1 && node < fibres.NodeCount; node++)
        {
            var entering = fibres.ArcsFrom(node).ToArray().SelectMany(arc => legs.Select(leg => leg[Arc.Reverse(arc)]));
            AtMost(node == request.Source ? 0 : 1, entering);
        }

        return legs;
    }

    private Variable[] Flow(RouteRequest ends, RouteRequest rules)
    {
        var objective = Solver.Objective();
        var balance = Enumerable.Range(0, fibres.NodeCount).Select(node => node == ends.Source ? 1 : node == ends.Target ? -1 : 0)
            .Select(supply => Solver.MakeConstraint(supply, supply)).ToArray();
        var flow = new Variable[fibres.ArcCount];
        for (var arc = 0; arc < flow.Length; arc++)
        {
            flow[arc] = Solver.MakeIntVar(0, rules.Allows(arc, fibres) ? 1 : 0, "");
            objective.SetCoefficient(flow[arc], network.Problem.ArcCosts[arc]);
            balance[fibres.Tail(arc)].SetCoefficient(flow[arc], 1);
            balance[fibres.Head(arc)].SetCoefficient(flow[arc], -1);
        }

        return flow;
    }

    private IEnumerable<Variable> OnLink(int lightpath, int link) =>
        flows[lightpath].SelectMany(leg => leg[Arc.Forward(link)..(Arc.Forward(link) + 2)]);

    /// <summary>Variables that add up to 1 if the failure cuts the lightpath.</summary>
    private IEnumerable<Variable> CutBy(int lightpath, int failure)
    {
        if (failure < fibres.LinkCount)
        {
            return OnLink(lightpath, failure);
        }

        if (network.Failures.FailedNode(failure) is >= 0 and var node)
        {
            return fibres.ArcsFrom(node).ToArray().SelectMany(arc => flows[lightpath].Select(leg => leg[arc]));
        }

        if (!groupUse.TryGetValue((lightpath, failure), out var used))
        {
            groupUse[(lightpath, failure)] = used = Solver.MakeBoolVar("");
            foreach (var link in network.Failures.LinksDown(failure))
            {
                AtMost(0, OnLink(lightpath, link)).SetCoefficient(used, -1);
            }
        }

        return [used];
    }

    private Constraint AtMost(int most, IEnumerable<Variable> variables)
    {
        var row = Solver.MakeConstraint(double.NegativeInfinity, most);
        foreach (var variable in variables)
        {
            row.SetCoefficient(variable, 1);
        }

        return row;
    }
}
