using Waveplan.Core;
using Waveplan.Hosting;
using Waveplan.Solvers;
using Waveplan.Solvers.Assignment;
using Waveplan.Solvers.Mapping;
using Waveplan.Solvers.Protection;
using Waveplan.V1;

namespace Waveplan.Jobs;

/// <summary>A solver, and the service that runs it.</summary>
/// <param name="Service">The name of the service, and so of its queue.</param>
/// <param name="Task">map, protect or assign.</param>
/// <param name="Name">What a job calls it.</param>
/// <param name="Parameters">Those that a job may set.</param>
internal sealed record HostedSolver(string Service, string Task, string Name, params IReadOnlyList<Parameter> Parameters)
{
    public HostedSolver(string service, ISolver local) : this(service, local.Describe().Task, local.Name, local.Parameters) =>
        Local = local;

    /// <summary>The solver itself; null if it needs OR-Tools, which only its own service carries.</summary>
    public ISolver? Local { get; }
}

/// <summary>
/// The solvers that jobs may name, whether or not a worker runs them now. Those that need OR-Tools cannot be loaded here, so their rows
/// list their parameters, and a test holds the rows against the solvers.
/// </summary>
internal static class SolverDirectory
{
    public static IReadOnlyList<HostedSolver> All { get; } =
    [
        new("solver-auto", "map", "auto", ExactParameters.MapRounds),
        new("fastsurv", new FastSurvSolver()),
        new("solver-ea", new EvolutionSolver()),
        new("solver-aco", new AntColonySolver()),
        new("solver-auto", "map", "ilp", ExactParameters.SingleNodeRelaxation),
        new("solver-auto", "protect", "auto", ExactParameters.ProtectMoves),
        new("solver-eda", new EdaSolver()),
        new("solver-eda", new GreedySolver()),
        new("solver-auto", "assign", "auto", ExactParameters.AssignIterations),
        new("solver-bco", new BeeColonySolver()),
        new("solver-auto", new FirstFitSolver()),
    ];

    public static IEnumerable<HostedSolver> For(PlanningTask task) => All.Where(solver => solver.Task == task.Name());

    public static string ServiceOf(Job request, Run run) => For(request.Task).First(solver => solver.Name == run.Solver).Service;
}
