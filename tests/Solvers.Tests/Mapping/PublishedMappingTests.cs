using Waveplan.Core;
using Waveplan.Solvers.Mapping;

namespace Waveplan.Solvers.Tests.Mapping;

public class PublishedMappingTests
{
    /// <summary>The worked example of Ergin et al.</summary>
    private static readonly Instance Example = Sketch.Of("1-2 1-3 2-3 2-4 3-4 3-5 4-5", "1-2 1-5 1-4 2-3 2-4 3-4 4-5");

    private static readonly Lazy<List<(Instance, PlanningTask, double)>> SmallCases = new(() => [.. Enumerable.Range(0, 24).Select(seed =>
    {
        var instance = MappingCases.Random(seed, nodes: 6, fibreChords: 5, routers: 4, ipChords: 2, wavelengths: 3).WithEveryRule(seed);
        var task = MappingCases.Task(nodeFailures: seed % 2 == 0, km: seed % 3 == 0);
        return (instance, task, MappingCases.Optimum(instance, task));
    })]);

    public static TheoryData<string, string> Variants { get; } = new()
    {
        { "fastsurv", "" }, { "fastsurv", "form=capacities" },
        { "ea", "evaluations=800" }, { "ea", "evaluations=800 mutation=least-similar penalty=f2" },
        { "ea", "evaluations=800 mutation=most-similar penalty=f3" },
        { "aco", "iterations=30" }, { "aco", "iterations=30 variant=as" }, { "aco", "iterations=30 variant=acs" },
        { "aco", "iterations=30 variant=rank" }, { "aco", "iterations=30 variant=max-min" }, { "aco", "iterations=30 variant=best-worst" },
    };

    [Fact]
    public void The_worked_example_scores_312_912_and_412()
    {
        var network = new IpNetwork(new Problem(Example, MappingCases.Task()));
        var routing = new IpRouting(network);
        routing.Load([.. new[] { "12", "1245", "124", "243", "24", "34", "435" }.Select(nodes => Arcs(network.Fibres, nodes))]);

        Assert.Equal(12, routing.Cost);
        Assert.Equal([312, 912, 412], Enum.GetValues<Penalty>().Select(penalty => new Fitness(network, penalty, 100).Of(routing).Value));
        Assert.Equal(9, MappingCases.Solve(Example, MappingCases.Task()).Objective);
    }

    [Theory]
    [InlineData("LeastSimilar", new[] { 1, 3 })]
    [InlineData("MostSimilar", new[] { 2 })]
    [InlineData("Gene", new[] { 1, 2, 3 })]
    public void Mutations_of_the_worked_example_pick_the_routes_that_they_should(string mutation, int[] expected)
    {
        var graph = new FibreGraph(Example.Network);
        int[][] candidates = [.. new[] { "124", "134", "1324", "1354" }.Select(nodes => Arcs(graph, nodes))];
        var mutator = new Mutator(Enum.Parse<Mutation>(mutation), new SeededRandom(1));
        Assert.Equal(expected, Enumerable.Range(0, 100).Select(_ => mutator.Mutate(candidates, 0)).Distinct().Order());
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void Each_variant_solves_most_small_cases_and_never_beats_the_optimum(string solver, string parameters)
    {
        var (feasible, solved) = (0, 0);
        foreach (var (instance, task, optimum) in SmallCases.Value)
        {
            var plan = MappingCases.Solve(instance, task, solver, parameters);
            feasible += double.IsFinite(optimum) ? 1 : 0;
            if (plan.IsComplete(task))
            {
                Assert.InRange(optimum, plan.Bound, plan.Objective);
                solved++;
            }
        }

        Assert.InRange(feasible, 8, 24);
        Assert.InRange(solved, 0.8 * feasible, feasible);
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void The_same_seed_gives_the_same_plan(string solver, string parameters)
    {
        var instance = MappingCases.Random(5, nodes: 12, fibreChords: 10, routers: 12, ipChords: 8, wavelengths: 8);
        Assert.Equal(Solve().Lightpaths, Solve().Lightpaths);

        Plan Solve() => MappingCases.Solve(instance, MappingCases.Task(), solver, parameters, seed: 7);
    }

    [Theory]
    [InlineData("ea", "evaluations=200")]
    [InlineData("aco", "iterations=10 beta=0")]
    public void A_mapping_that_can_be_lit_is_kept_over_a_cheaper_one_that_cannot(string solver, string parameters)
    {
        var instance = Sketch.Of("A-B A-C C-B A-D D-E E-B", "A-B*2", wavelengths: 2);
        instance.Network.Links[1].Reserved.Add(1);
        instance.Network.Links[2].Reserved.Add(2);
        var task = MappingCases.Task(continuity: true);

        var plans = Enumerable.Range(1, 20).Select(seed => MappingCases.Solve(instance, task, solver, parameters, seed: seed))
            .Where(plan => plan.Progress.Any(point => point.HasObjective)).ToList();

        Assert.NotEmpty(plans);
        Assert.All(plans, plan => Assert.Equal((Status.Feasible, 4), (plan.Status, plan.Objective)));
    }

    [Fact]
    public void A_parameter_of_another_ant_variant_is_refused()
    {
        var refusal = Assert.Throws<InvalidInputException>(() =>
            MappingCases.Solve(Example, MappingCases.Task(), "aco", "variant=as elite=5"));
        Assert.Equal("parameters.elite: only variant=elitist uses it.", refusal.Message);
    }

    private static int[] Arcs(FibreGraph graph, string nodes) =>
    [
        .. nodes.Zip(nodes.Skip(1), (from, to) =>
            graph.ArcsFrom(graph.NodeIndex[$"{from}"]).ToArray().Single(arc => graph.NodeId(graph.Head(arc)) == $"{to}")),
    ];
}
