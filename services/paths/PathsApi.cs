using Grpc.Core;
using Waveplan.Core;
using Waveplan.Hosting;
using Waveplan.V1;

namespace Waveplan.Paths;

/// <summary>The methods of <c>PathService</c>.</summary>
internal sealed class PathsApi(RouteTables tables, InstanceSource instances) : PathService.PathServiceBase
{
    private const int DefaultRoutes = 3;
    private const int MostRoutes = 1_000;

    public override async Task<FindRoutesResponse> FindRoutes(FindRoutesRequest request, ServerCallContext context)
    {
        var cancellation = context.CancellationToken;
        var instance = await instances.GetAsync(request.InstanceId, cancellation);
        var (k, byKm) = (request.HasK ? request.K : DefaultRoutes, request.Cost == Cost.Km);
        InvalidInputException.ThrowIfAny([.. Faults(request, k, instance)]);

        var graph = new FibreGraph(instance.Network);
        var demand = instance.Demands.FirstOrDefault(demand => demand.Id == request.Demand);
        var routes = demand is not null && await tables.FindAsync(instance.Id, instance.Digest(), byKm, k, cancellation) is { } table
            ? table.Demands[instance.Demands.IndexOf(demand)].Routes.Select(route => route.Arcs.ToArray())
            : new KShortestRoutes(graph, graph.ArcCosts(byKm))
                .Enumerate(RouteRequest.Of(demand ?? new Demand { Source = request.Source, Target = request.Target }, graph))
                .Take(k).TakeWhile(_ => !cancellation.IsCancellationRequested);
        return new FindRoutesResponse { Routes = { routes.Select(arcs => Describe(arcs, graph, instance.Network)) } };
    }

    private static IEnumerable<InputError> Faults(FindRoutesRequest request, int k, Instance instance)
    {
        if (k is < 1 or > MostRoutes)
        {
            yield return new("k", $"ask for 1 to {MostRoutes} routes.");
        }

        var cost = new PlanningTask { Map = new MapTask { Cost = request.Cost } };
        foreach (var fault in TaskValidator.Validate(cost, instance).Select(error => error with { Where = "cost" })
            .Concat(EndFaults(request, instance)))
        {
            yield return fault;
        }
    }

    private static InputError[] EndFaults(FindRoutesRequest request, Instance instance)
    {
        var nodes = instance.Network.Nodes.Select(node => node.Id).ToList();
        var (hasDemand, hasEnds) = (request.Demand.Length > 0, request.Source.Length + request.Target.Length > 0);
        return hasDemand == hasEnds ? [new("demand", "name either a demand, or a source and a target.")]
            : hasDemand ? Unknown("demand", "demand", request.Demand, [.. instance.Demands.Select(demand => demand.Id)])
            : request.Source == request.Target ? [new("target", "the target is the same node as the source.")]
            : [.. Unknown("source", "node", request.Source, nodes), .. Unknown("target", "node", request.Target, nodes)];
    }

    private static InputError[] Unknown(string field, string kind, string id, List<string> known) =>
        known.Contains(id) ? [] : [new(field, $"no {kind} \"{id}\" in the instance.{Spelling.Suggest(id, known)}")];

    private static ShortestRoute Describe(int[] arcs, FibreGraph graph, Network network)
    {
        var walk = graph.ToMessage(arcs);
        var route = new ShortestRoute { Nodes = { walk.Nodes }, Links = { walk.Links } };
        if (arcs.All(arc => network.Links[Arc.Link(arc)].HasLengthKm))
        {
            route.LengthKm = Math.Round(graph.LengthKm(arcs), 9);
        }

        return route;
    }
}
