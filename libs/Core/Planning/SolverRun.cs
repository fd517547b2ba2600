using Waveplan.V1;

namespace Waveplan.Core;

/// <summary>All that a solver is given beside its problem.</summary>
/// <param name="Parameters">The solver's own settings.</param>
/// <param name="Seed">The source of all its randomness.</param>
/// <param name="Threads">The most threads that it may keep busy.</param>
/// <param name="Stop">When it must return.</param>
/// <param name="Report">Takes each better plan or bound. Any thread may call it, and it returns quickly.</param>
/// <param name="Candidates">The k cheapest routes of every demand. A host may serve them from a store.</param>
internal sealed record SolverRun(
    ParameterValues Parameters, int Seed, int Threads, StopRule Stop, Action<Improvement> Report, CandidateRoutes Candidates);

/// <summary>A better plan, a better bound, or both.</summary>
/// <param name="Objective">That of the best plan so far that does all that the task requires.</param>
/// <param name="Bound">The best bound so far.</param>
/// <param name="Plan">Builds the best plan so far from a snapshot. It may be called later, on another thread, or never.</param>
internal readonly record struct Improvement(double? Objective, double? Bound, Func<Plan>? Plan = null);

/// <summary>For each demand, its k cheapest working routes under the problem's costs, cheapest first.</summary>
internal delegate int[][][] CandidateRoutes(Problem problem, int k, StopRule stop);
