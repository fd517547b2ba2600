using Waveplan.V1;

namespace Waveplan.Core;

/// <summary>The solvers that a host offers, found by task and name.</summary>
internal sealed class SolverTable(params IReadOnlyList<ISolver> solvers)
{
    public IReadOnlyList<ISolver> All => solvers;

    public IEnumerable<ISolver> For(PlanningTask.KindOneofCase task) => solvers.Where(solver => solver.Task == task);

    /// <summary>The named solver and its checked parameters.</summary>
    /// <exception cref="InvalidInputException">There is no such solver, or it refuses the problem or the parameters.</exception>
    public (ISolver Solver, ParameterValues Parameters) Choose(string name, Problem problem, IReadOnlyDictionary<string, string> parameters)
    {
        var offered = For(problem.Task.KindCase).ToList();
        var solver = offered.Find(solver => solver.Name == name) ?? throw new InvalidInputException(
            "solver",
            $"{problem.Task.Name()} has no solver \"{name}\". Choose {string.Join(", ", offered.Select(solver => solver.Name))}.");
        var values = new ParameterValues(name, solver.Parameters, parameters);
        InvalidInputException.ThrowIfAny([.. solver.Refusals(problem, values)]);
        return (solver, values);
    }
}
