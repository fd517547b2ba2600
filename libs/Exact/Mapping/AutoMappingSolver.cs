using Waveplan.Core;
using Waveplan.Solvers;
using Waveplan.Solvers.Mapping;
using Waveplan.V1;

namespace Waveplan.Exact.Mapping;

/// <summary>
/// The default for map. Heuristic searches bring the cost down while one thread brings the bound up, first with a linear relaxation over
/// all routes and then with an integer program over the few routes that the relaxation leaves possible. It stops when the two meet.
/// </summary>
internal sealed class AutoMappingSolver : ISolver
{
    /// <summary>With no survivable mapping to find, the search ends after this many rounds that end no split.</summary>
    private const int FruitlessRounds = 3;

    public string Name => "auto";

    public PlanningTask.KindOneofCase Task => PlanningTask.KindOneofCase.Map;

    public string Summary => "Local search and exact search together; the best plan and bound in the time limit.";

    public IReadOnlyList<Parameter> Parameters { get; } = [ExactParameters.MapRounds];

    public Plan Solve(Problem problem, SolverRun run)
    {
        var network = new IpNetwork(problem);
        var shortest = new ShortestRoutes(network, run.Stop);
        using var incumbent = new Incumbent(shortest, run);
        var stop = run.Stop.With(incumbent.Solved);
        var guide = new DistanceGuide(network);
        var search = Search(0);

        incumbent.RuleOut(Obstacles.Of(shortest, stop));
        if (run.Stop.Reached)
        {
            return incumbent.ToPlan();
        }

        search.Round(stop);
        if (run.Parameters.Get(ExactParameters.MapRounds) is > 0 and var rounds)
        {
            Relax(shortest, incumbent, search, stop, closeWithin: null);
            Rounds(search, rounds - 1, stop);
        }
        else if (!stop.Reached)
        {
            Crew.Run(run.Threads, stop, (thread, shared) =>
            {
                if (thread == 0)
                {
                    Relax(shortest, incumbent, search, shared, closeWithin: run.Threads > 1 ? 1 : 0.7);
                }

                Rounds(thread == 0 ? search : Search(thread), int.MaxValue, shared);
            });
        }

        LessenSplits(incumbent, search, run.Stop);
        return incumbent.ToPlan();

        MappingSearch Search(int thread) => new(network, guide, incumbent, new SeededRandom(run.Seed, thread));
    }

    private static void Rounds(MappingSearch search, int rounds, StopRule stop)
    {
        for (; rounds > 0 && !stop.Reached; rounds--)
        {
            search.Round(stop);
        }
    }

    /// <summary>
    /// Raises the bound, by the linear relaxation and then by the integer program. Each may take the share
    /// <paramref name="closeWithin"/> of the time that is left. With none, the relaxation has all of it and the program is left out.
    /// </summary>
    private static void Relax(ShortestRoutes shortest, Incumbent incumbent, MappingSearch search, StopRule stop, double? closeWithin)
    {
        if (stop.Reached)
        {
            return;
        }

        using var relaxation = new Relaxation(shortest, incumbent);
        relaxation.Solve(stop.Within(stop.Remaining * (closeWithin ?? 1)));
        if (!stop.Reached && relaxation is { Rounded: { } rounded, Prices: { } prices })
        {
            search.Repair(rounded, stop);
            if (closeWithin is { } share && !stop.Reached)
            {
                var selection = new RouteSelection(shortest.Network, incumbent, relaxation, prices, search);
                selection.Close(stop.Within(stop.Remaining * share));
            }
        }
    }

    private static void LessenSplits(Incumbent incumbent, MappingSearch search, StopRule stop)
    {
        for (var fruitless = 0; incumbent.IsInfeasible && fruitless < FruitlessRounds && !stop.Reached;)
        {
            var before = incumbent.Best.Standing;
            search.Round(stop);
            fruitless = (incumbent.Best.Standing with { Cost = before.Cost }).Beats(before) ? 0 : fruitless + 1;
        }
    }
}
