using System.Runtime.CompilerServices;
using Waveplan.Core;
using Waveplan.Solvers.Protection;

namespace Waveplan.Exact.Protection;

/// <summary>Lists every pair of routes that could be part of a better plan, or gives up if there are too many.</summary>
internal sealed class PairListing(PairSurvey survey, StopRule stop)
{
    private const int MostPairs = 12_000;
    private const int MostSteps = 3_000_000;
    private const int StepsBetweenStopChecks = 1_024;

    private readonly Problem problem = survey.Problem;
    private readonly ShortestPaths paths = new(survey.Problem.Graph);
    private readonly RoutePairing pairing = new(survey.Problem);
    private int pairs;
    private int steps;
    private bool gaveUp;

    /// <summary>
    /// For each demand, the pairs whose price is within a margin of its floor. A plan costs at least the sum of its pairs' prices, so
    /// one that is within that margin of the bound holds no other pair.
    /// </summary>
    public Dictionary<int, List<WorkingRoute>>? Within(PriceBound bound, double margin)
    {
        Dictionary<int, List<WorkingRoute>> listed = [];
        var weights = new double[problem.Graph.ArcCount];
        foreach (var demand in survey.Demands.TakeWhile(_ => !gaveUp))
        {
            var (request, ceiling) = (problem.Requests[demand], bound.Floors[demand] + margin);
            listed[demand] = [];
            var routes = Routes(request, problem.ArcCosts, ceiling).TakeWhile(_ => !gaveUp);
            foreach (var working in routes.Select(arcs => pairing.Join(arcs, [])))
            {
                bound.Prices.WriteWeights(working.Failures, weights);
                var backups = Routes(request.ForBackup(), weights, ceiling - working.Cost);
                listed[demand].AddRange(backups.Select(backup => working with { Backup = backup }));
                gaveUp |= (pairs += backups.Count) > MostPairs;
            }
        }

        return gaveUp ? null : listed;
    }

    private List<int[]> Routes(RouteRequest request, double[] weights, double most)
    {
        var graph = problem.Graph;
        var toGo = paths.DistancesFrom(request.Target, [.. weights.Select((_, arc) => weights[Arc.Reverse(arc)])]);
        var (route, passed, found) = (new List<int>(), new bool[graph.NodeCount], new List<int[]>());
        steps += graph.ArcCount;
        gaveUp |= stop.Reached;
        Walk(request.Source, 0);
        return found;

        void Walk(int node, double weight)
        {
            if (node == request.Target)
            {
                found.AddRange(request.Allows([.. route], graph) ? [[.. route]] : []);
                return;
            }

            gaveUp |= ++steps > MostSteps || found.Count > MostPairs || (steps % StepsBetweenStopChecks == 0 && stop.Reached)
                || !RuntimeHelpers.TryEnsureSufficientExecutionStack();
            passed[node] = true;
            foreach (var arc in graph.ArcsFrom(node))
            {
                var least = weight + weights[arc] + toGo[graph.Head(arc)];
                if (!gaveUp && !passed[graph.Head(arc)] && double.IsFinite(least) && least <= most && request.Allows(arc, graph))
                {
                    route.Add(arc);
                    Walk(graph.Head(arc), weight + weights[arc]);
                    route.RemoveAt(route.Count - 1);
                }
            }

            passed[node] = false;
        }
    }
}
