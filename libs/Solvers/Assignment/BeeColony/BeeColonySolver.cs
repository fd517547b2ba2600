using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Solvers.Assignment;

/// <summary>
/// BCO-RWA, from Marković and Aćimović-Raspopović, "Solving the RWA Problem in WDM Optical Networks Using the BCO Meta-Heuristic":
/// the best of several independent iterations of a <see cref="Hive"/>.
/// </summary>
internal sealed class BeeColonySolver : ISolver
{
    private static readonly Parameter<int> Bees = Parameter.Whole("bees", 10, 1, 1_000, "Bees in the colony (B).");
    private static readonly Parameter<int> Iterations =
        Parameter.Whole("iterations", 10, 1, int.MaxValue / 2, "Independent iterations (I).");
    private static readonly Parameter<int> Routes = Parameter.Whole("routes", 5, 1, 1_000, "Shortest routes to choose from (k).");
    private static readonly Parameter<int> Stage =
        Parameter.Whole("stage", 10, 1, Limits.Lightpaths, "Lightpaths in one forward pass (s).");
    private static readonly Parameter<double> HopWeight =
        Parameter.Number("hop-weight", 0.5, 0, 1, "How much a route's length counts against its free wavelengths (a).");

    public string Name => "bco";

    public PlanningTask.KindOneofCase Task => PlanningTask.KindOneofCase.Assign;

    public string Summary => "The bee colony of Marković and Aćimović-Raspopović, for most-lightpaths only.";

    public IReadOnlyList<Parameter> Parameters { get; } = [Bees, Iterations, Routes, Stage, HopWeight];

    public IEnumerable<InputError> Refusals(Problem problem, ParameterValues parameters) => problem.Task.Maximises()
        ? []
        : [new InputError(
            "task.assign.goal", "bco serves only the goal most-lightpaths. Choose that goal, or the solver auto or first-fit.")];

    public Plan Solve(Problem problem, SolverRun run)
    {
        var traffic = new Traffic(problem, run.Stop);
        var candidates = run.Candidates(problem, run.Parameters.Get(Routes), run.Stop.Within(run.Stop.Remaining / 2));
        var colony = new Colony(traffic, candidates, run.Parameters.Get(Bees), run.Parameters.Get(Stage), run.Parameters.Get(HopWeight));
        var baseline = Iterate(colony, problem.Converters, run);
        var quiet = run with { Threads = 1, Report = _ => { } };
        var (placed, best) =
            new ConverterPlacement(traffic, run.Threads, (converters, stop) => Iterate(colony, converters, quiet with { Stop = stop }))
            .Choose(baseline, run.Stop);
        return new AssignmentResult(traffic, best) { Placed = placed }.ToPlan();
    }

    /// <summary>Each iteration has its own random stream and the earliest wins a tie, so the threads do not change the answer.</summary>
    private static Allocation Iterate(Colony colony, bool[] converters, SolverRun run)
    {
        var (best, bestIteration) = (new Allocation(new Placement?[colony.Traffic.LightpathCount]) { CutShort = true }, int.MaxValue);
        var (iterations, next, gate) = (run.Parameters.Get(Iterations), -1, new Lock());
        Crew.Share(Math.Min(run.Threads, iterations), run.Threads, _ =>
        {
            for (int iteration; !run.Stop.Reached && (iteration = Interlocked.Increment(ref next)) < iterations;)
            {
                var found = new Hive(colony, converters, new SeededRandom(run.Seed, iteration)).Forage(run.Stop);
                lock (gate)
                {
                    if ((-found.Served, found.Conversions, iteration).CompareTo((-best.Served, best.Conversions, bestIteration)) < 0)
                    {
                        (best, bestIteration) = (found, iteration);
                        run.Report(new AssignmentResult(colony.Traffic, best).ToImprovement());
                    }
                }
            }
        });
        return best;
    }
}
