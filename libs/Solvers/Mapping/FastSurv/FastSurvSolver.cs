using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Solvers.Mapping;

/// <summary>
/// FastSurv, from Ducatelle and Gambardella, "Survivable routing in IP-over-WDM networks: an efficient and scalable local search
/// algorithm". It looks for any survivable mapping, not for a cheap one, and stops at the first.
/// </summary>
internal sealed class FastSurvSolver : ISolver
{
    private const int SurvivabilityIterations = 2;
    private const double MostRerouted = 0.1;

    /// <summary>The published weights price an empty link at zero, so a link's cost breaks their ties.</summary>
    private const double TieBreak = 1e-6;

    private static readonly Parameter<int> Restarts = Parameter.Whole("restarts", 10, 1, int.MaxValue, "Fresh starts.");
    private static readonly Parameter<int> Iterations = Parameter.Whole("iterations", 10, 1, int.MaxValue, "Iterations after each start.");
    private static readonly Parameter<double> Alpha = Parameter.Number("alpha", 0.5, 0, 1, "The weight of the past in what it learns.");

    private static readonly Parameter<bool?> Form = Parameter.Choice<bool?>(
        "form", "Whether it heeds link capacities; auto does where a link has fewer wavelengths than there are IP links.",
        ("auto", null), ("basic", false), ("capacities", true));

    public string Name => "fastsurv";

    public PlanningTask.KindOneofCase Task => PlanningTask.KindOneofCase.Map;

    public string Summary => "The local search of Ducatelle and Gambardella. It stops at the first survivable mapping.";

    public IReadOnlyList<Parameter> Parameters { get; } = [Restarts, Iterations, Alpha, Form];

    public Plan Solve(Problem problem, SolverRun run) => new Search(new IpNetwork(problem), run).Run();

    private sealed class Search(IpNetwork network, SolverRun run)
    {
        private readonly bool capacities = run.Parameters.Get(Form) ?? network.Capacity.Any(capacity => capacity < network.LightpathCount);
        private readonly SeededRandom random = new(run.Seed);
        private readonly IpRouting routing = new(network);
        private readonly BestRouting best = new(network, run);
        private readonly RouteSearch search = new(network.Fibres);
        private readonly double[] weights = new double[network.Fibres.ArcCount];
        private readonly int[] route = new int[network.Fibres.NodeCount];
        private long iterations;

        public Plan Run()
        {
            var solved = false;
            for (var restart = 0; restart < run.Parameters.Get(Restarts) && !solved && !run.Stop.Reached; restart++)
            {
                solved = Start();
            }

            return best.ToPlan("iterations", iterations);
        }

        /// <summary>One start and its iterations. Returns whether they solved the problem.</summary>
        private bool Start()
        {
            var risk = new JointRisk(network, run.Parameters.Get(Alpha));
            Reroute([.. network.Lightpaths], LoadWeight);
            for (var left = run.Parameters.Get(Iterations); !IsSolved(risk); left--, iterations++)
            {
                if (left == 0 || run.Stop.Reached)
                {
                    return false;
                }

                for (var round = capacities ? SurvivabilityIterations : 1; round > 0 && risk.StrandedPairs > 0; round--)
                {
                    risk.Learn(routing);
                    Reroute([.. risk.Stranded], (lightpath, arc) => RiskWeight(risk, lightpath, arc));
                    risk.Evaluate(routing);
                }

                RelieveOverloads();
            }

            return true;
        }

        private bool IsSolved(JointRisk risk)
        {
            risk.Evaluate(routing);
            var violations = risk.StrandedPairs + (capacities ? routing.Overload : 0);
            best.Offer(routing, risk.StrandedPairs + routing.Overload);
            return violations == 0;
        }

        /// <summary>The capacity iterations: moves some lightpaths off overfull links for as long as that helps.</summary>
        private void RelieveOverloads()
        {
            for (var before = int.MaxValue; capacities && routing.Overload > 0 && routing.Overload < before;)
            {
                before = routing.Overload;
                var crowded = Enumerable.Range(0, network.Fibres.LinkCount).Where(link => routing.Room(link) < 0)
                    .SelectMany(link => routing.On(link).ToArray()).Distinct().ToArray();
                random.Shuffle(crowded.AsSpan());
                Reroute([.. crowded.Take(Math.Max(1, (int)(MostRerouted * network.LightpathCount)))], LoadWeight);
            }
        }

        /// <summary>Takes the lightpaths out, and puts them back in random order, each on its lightest route.</summary>
        private void Reroute(int[] lightpaths, Func<int, int, double> weigh)
        {
            var old = Array.ConvertAll(lightpaths, lightpath => (Lightpath: lightpath, Route: routing[lightpath].ToArray()));
            Array.ForEach(lightpaths, routing.Remove);
            random.Shuffle(old.AsSpan());
            foreach (var (lightpath, before) in old)
            {
                if (run.Stop.Reached)
                {
                    routing.Set(lightpath, before.Length > 0 ? before : best.Shortest.Routes[lightpath]);
                    continue;
                }

                for (var arc = 0; arc < weights.Length; arc++)
                {
                    weights[arc] = weigh(lightpath, arc) + (TieBreak * network.ArcCosts[arc] / network.TypicalCost);
                }

                routing.Set(lightpath, route.AsSpan(0, search.Cheapest(network.Problem.RequestOf(lightpath), weights, route)));
            }
        }

        /// <summary>Formula 2, or with capacities formula 9.</summary>
        private double LoadWeight(int lightpath, int arc)
        {
            var (load, capacity) = (routing.On(Arc.Link(arc)).Length, network.Capacity[Arc.Link(arc)]);
            return capacities && load < capacity ? (double)load / capacity : load;
        }

        /// <summary>The risk of the arc's link, of each of its risk groups, and of the node that it leads through.</summary>
        private double RiskWeight(JointRisk risk, int lightpath, int arc)
        {
            var head = network.Fibres.Head(arc);
            var passes = network.Failures.HasNodeFailures && head != network.Problem.RequestOf(lightpath).Target;
            var weight = passes ? risk.Weight(routing, network.Failures.OfNode(head), lightpath) : 0;
            foreach (var failure in network.Failures.OfLink(Arc.Link(arc)))
            {
                weight += risk.Weight(routing, failure, lightpath);
            }

            return weight;
        }
    }
}
