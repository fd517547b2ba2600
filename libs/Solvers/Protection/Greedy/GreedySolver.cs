using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Solvers.Protection;

/// <summary>Sun's greedy heuristic on random control parameters. With restarts it is the paper's baseline R/GH.</summary>
internal sealed class GreedySolver : ISolver
{
    private const int Batch = 100;

    private static readonly Parameter<int> Restarts =
        Parameter.Whole("restarts", 0, 0, 1_000_000_000, "Further tries with new random routes and a new order, as far as time allows.");

    public string Name => "greedy";

    public PlanningTask.KindOneofCase Task => PlanningTask.KindOneofCase.Protect;

    public string Summary => "Sun's greedy heuristic: random candidate routes, shortest backups, first-fit wavelengths.";

    public IReadOnlyList<Parameter> Parameters { get; } = [Restarts, .. GreedyHeuristic.Parameters];

    public Plan Solve(Problem problem, SolverRun run)
    {
        var trials = new GreedyTrials(problem, run);
        var (heuristic, left) = (trials.Heuristic, 1 + run.Parameters.Get(Restarts));
        do
        {
            trials.Try(Math.Min(left, Batch), random => (heuristic.RandomChoices(random), heuristic.RandomOrder(random)), run.Stop);
        }
        while ((left -= Batch) > 0 && !run.Stop.Reached);

        return trials.ToPlan();
    }
}
