using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Microsoft.Extensions.Logging;
using Waveplan.Core;
using Waveplan.Pipeline.V1;
using Waveplan.V1;

namespace Waveplan.Hosting;

/// <summary>Candidate routes from the paths service. Without it a worker computes the same routes, which costs only time.</summary>
internal sealed partial class StoredCandidates(CandidateService.CandidateServiceClient paths, ILogger<StoredCandidates> logger)
{
    private static readonly TimeSpan Transfer = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestBudget = TimeSpan.FromDays(1);

    /// <summary>The routes for a run on a stored instance. A solver may also ask about an instance of its own making.</summary>
    public CandidateRoutes For(Instance stored) => (problem, k, stop) =>
        (ReferenceEquals(problem.Instance, stored) && !stop.Reached ? Fetch(problem, k, stop) : null)
            ?? PlanningEngine.ComputeCandidates(problem, k, stop);

    private int[][][]? Fetch(Problem problem, int k, StopRule stop)
    {
        var budget = stop.Within(LongestBudget).Remaining;
        var request = new GetCandidatesRequest
        {
            InstanceId = problem.Instance.Id,
            Digest = problem.Instance.Digest(),
            ByKm = problem.Task.CostsKm(),
            K = k,
            Budget = budget.ToDuration(),
        };
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop.Cancellation);
        patience.CancelAfter(budget + Transfer);
        try
        {
            // The solver has a thread of its own, which has nothing to do meanwhile.
            var table = CallPolicy.Hasty.CallAsync(options => paths.GetCandidatesAsync(request, options), patience.Token, budget + Transfer)
                .GetAwaiter().GetResult();
            return [.. table.Demands.Select(demand => demand.Routes.Select(route => route.Arcs.ToArray()).ToArray())];
        }
        catch (Exception failure) when (failure is RpcException or OperationCanceledException)
        {
            LogFallback(request.InstanceId, (failure as RpcException)?.StatusCode ?? StatusCode.Cancelled);
            return null;
        }
    }

    [LoggerMessage(LogLevel.Information, "The paths service gave no routes for {Instance} ({Code}), so the worker computes them.")]
    private partial void LogFallback(string instance, StatusCode code);
}
