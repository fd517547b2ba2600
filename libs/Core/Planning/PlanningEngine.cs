using Waveplan.V1;

namespace Waveplan.Core;

/// <summary>The one way from an instance and a task to a verified plan, for every host.</summary>
internal sealed class PlanningEngine(SolverTable solvers)
{
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    public CandidateRoutes Candidates { get; init; } = ComputeCandidates;

    /// <summary>Computes candidate routes on the spot. Once the stop rule is reached, each remaining demand gets only its first.</summary>
    public static int[][][] ComputeCandidates(Problem problem, int k, StopRule stop)
    {
        var shortest = new KShortestRoutes(problem.Graph, problem.ArcCosts);
        return Array.ConvertAll(problem.Requests, request =>
        {
            List<int[]> routes = [];
            using var next = shortest.Enumerate(request).GetEnumerator();
            while (routes.Count < k && (routes.Count == 0 || !stop.Reached) && next.MoveNext())
            {
                routes.Add(next.Current);
            }

            return routes.ToArray();
        });
    }

    /// <summary>Solves, and returns a verified plan. Cancelling ends the search and still returns its best plan.</summary>
    /// <param name="instance">The network and its demands.</param>
    /// <param name="task">The question.</param>
    /// <param name="options">The solver and its limits.</param>
    /// <param name="report">Takes each improvement, one call at a time. The plans that it offers are verified when they are built.</param>
    /// <param name="cancellation">Ends the search.</param>
    /// <exception cref="InvalidInputException">The instance, the task or the options have faults.</exception>
    public Plan Solve(
        Instance instance, PlanningTask task, SolveOptions options, Action<Improvement>? report = null,
        CancellationToken cancellation = default)
    {
        InvalidInputException.ThrowIfAny([.. options.Faults()]);
        var stop = new StopRule(options.TimeLimit, Clock, cancellation);
        var problem = new Problem(instance, task);
        var (solver, parameters) = solvers.Choose(options.Solver, problem, options.Parameters);
        var history = new ProgressHistory(task.Maximises());

        var plan = solver.Solve(problem, new SolverRun(parameters, options.Seed, options.Threads, stop, Record, Candidates));

        if (plan.StopReason == StopReason.Unspecified)
        {
            plan.StopReason = plan.Status is Status.Optimal or Status.Infeasible ? StopReason.Proven : stop.Reason;
        }

        history.Add(stop.Elapsed, plan.IsComplete(task) ? plan.Objective : null, plan.HasBound ? plan.Bound : null);
        plan.Progress.AddRange(history.Points);
        return Finish(plan);

        void Record(Improvement improvement)
        {
            lock (history)
            {
                var (objective, bound) = history.Add(stop.Elapsed, improvement.Objective, improvement.Bound);
                report?.Invoke(new Improvement(objective, bound, improvement.Plan is { } build ? () => Finish(build()) : null));
            }
        }

        Plan Finish(Plan found)
        {
            found.Solver = solver.Name;
            found.Seed = options.Seed;
            found.SolveSeconds = Math.Round(stop.Elapsed.TotalSeconds, 6);
            found.Parameters.MergeFrom(options.Parameters.ToDictionary());
            found.Instance = instance;
            found.Task = task;
            return PlanVerifier.Faults(found, instance, task) is [var fault, ..]
                ? throw new InvalidOperationException($"The solver {solver.Name} made a plan that fails verification: {fault}")
                : found;
        }
    }
}
