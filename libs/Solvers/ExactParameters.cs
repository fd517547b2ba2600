using Waveplan.Core;

namespace Waveplan.Solvers;

/// <summary>The parameters of the solvers that need OR-Tools. They stand here so that a host without it can check them.</summary>
internal static class ExactParameters
{
    public static Parameter<int> MapRounds { get; } = Parameter.Whole(
        "rounds", 0, 0, 1_000_000,
        "Stop after this many rounds on one thread, so that a seed always gives the same plan; 0 sets no limit.");

    public static Parameter<bool> SingleNodeRelaxation { get; } = Parameter.Choice(
        "relaxation", "single-node keeps only the cuts around single routers, so its mapping may not be survivable.",
        ("none", false), ("single-node", true));

    public static Parameter<int> ProtectMoves { get; } = Parameter.Whole(
        "moves", 0, 0, int.MaxValue,
        "Anneal for this many moves on one thread, so that a seed repeats its plan. 0 uses all the time and threads.");

    public static Parameter<int> AssignIterations { get; } =
        Parameter.Whole("iterations", 0, 0, int.MaxValue, "The most moves for each thread, which makes a run repeatable; 0 for no limit.");
}
