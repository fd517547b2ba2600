using Waveplan.V1;

namespace Waveplan.Core;

/// <summary>A planning algorithm. It keeps no state between runs, so one object serves any number of them at once.</summary>
internal interface ISolver
{
    /// <summary>What <c>--solver</c> calls it. Unique among the solvers of one task.</summary>
    string Name { get; }

    PlanningTask.KindOneofCase Task { get; }

    /// <summary>One line of help.</summary>
    string Summary { get; }

    IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>Why it does not serve this goal, scheme or mix of parameters; nothing if it does.</summary>
    IEnumerable<InputError> Refusals(Problem problem, ParameterValues parameters) => [];

    /// <summary>
    /// The best plan found. It returns promptly once the stop rule is reached, however early, with a valid if partial plan.
    /// </summary>
    Plan Solve(Problem problem, SolverRun run);
}
