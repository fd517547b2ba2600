namespace Waveplan.Core.Tests;

public class PlanVerifierTests
{
    private static readonly Dictionary<string, Action<Plan>> Faults = new()
    {
        ["which is no demand"] = plan => plan.Lightpaths[0].Demand = "D9",
        ["is missing"] = plan => plan.Lightpaths[0].Backup = null,
        ["one wavelength for each link"] = plan => plan.Lightpaths[0].Working.Wavelengths.Add(1),
        ["no link between A and B"] = plan => plan.Lightpaths[0].Working.Links[0] = "L2",
        ["does not run from A to B"] = plan => plan.Lightpaths[0].Working = Route("B A", "L1", 1),
        ["has a loop"] = plan => plan.Lightpaths[0].Working = Route("A B A B", "L1 L1 L1", 1),
        ["which link L1 lacks"] = plan => plan.Lightpaths[0].Working.Wavelengths[0] = 5,
        ["which link L3 lacks"] = plan => plan.Instance.Network.Links[2].Wavelengths = 1,
        ["which link L1 reserves"] = plan => plan.Instance.Network.Links[0].Reserved.Add(1),
        ["which is no converter"] = plan => plan.Lightpaths[0].Backup.Wavelengths[1] = 3,
        ["passes C, which it must avoid"] = plan => plan.Instance.Demands[0].AvoidNodes.Add("C"),
        ["passes L4, which it must avoid"] = plan => plan.Instance.Demands[0].AvoidLinks.Add("L4"),
        ["does not pass C in order"] = plan => plan.Instance.Demands[0].Via.Add("C"),
        ["beyond its reach"] = plan => plan.Instance.Demands[0].MaxKm = 2.5,
        ["risk group G cuts both routes"] = plan =>
            plan.Instance.Network.RiskGroups.Add(new RiskGroup { Id = "G", Links = { "L1", "L2" } }),
        ["both need wavelength 2 on link L3."] = plan => plan.Lightpaths[1].Working.Wavelengths[0] = 2,
        ["both need wavelength 2 on link L2."] = plan => plan.Task.Protect.Scheme = Scheme.Dedicated,
        ["when risk group H fails"] = plan => plan.Instance.Network.RiskGroups.Add(new RiskGroup { Id = "H", Links = { "L1", "L3" } }),
        ["add up to 1"] = plan => plan.Instance.Demands[0].Count = 2,
        ["and a reason"] = plan => plan.Unserved.Add(new Unserved { Demand = "D1", Count = 1 }),
        ["claims an objective of 5"] = plan => plan.Objective = 5,
        ["on the wrong side"] = plan => plan.Bound = 7,
        ["does not meet a bound"] = plan => plan.Bound = 5,
        ["the status is unknown"] = plan => plan.Status = Status.Unknown,
        ["places 1 converter,"] = plan => plan.Converters.Add("A"),
        ["does not split"] = plan => plan.SplitBy.Add(new Failure { Link = "L1" }),
    };

    public static TheoryData<string> FaultNames { get; } = [.. Faults.Keys];

    [Fact]
    public void Backups_that_no_failure_needs_together_may_share() => Assert.Empty(PlanVerifier.Verify(Protected()));

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void Each_kind_of_fault_is_named(string fault)
    {
        var plan = Protected();
        Faults[fault](plan);
        Assert.Contains(PlanVerifier.Verify(plan), found => found.Contains(fault, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(false, "link L1,link L2")]
    [InlineData(true, "link L1,link L2,node B")]
    public void A_mapping_must_list_exactly_the_failures_that_split_it(bool nodeFailures, string splitting)
    {
        var plan = new Plan
        {
            Instance = Sketch.Of("A-B B-C C-A", "A-C*2"),
            Task = new PlanningTask { Map = new MapTask { NodeFailures = nodeFailures } },
            Lightpaths = { Lit("D1", Route("A B C", "L1 L2", 1)), Lit("D1", Route("A B C", "L1 L2", 2)) },
            Objective = 4,
            Status = Status.Feasible,
        };

        Assert.Equal(
            splitting.Split(',').Select(failure => $"a failure of {failure} splits the IP network, and splitBy does not list it."),
            PlanVerifier.Verify(plan).Order());
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 1)]
    public void Opposite_lightpaths_share_a_wavelength_only_if_they_are_one_way(bool oneWay, int faults)
    {
        var plan = new Plan
        {
            Instance = Sketch.Of("A-B", "A-B B-A"),
            Task = new PlanningTask { Assign = new AssignTask() },
            Lightpaths = { Lit("D1", Route("A B", "L1", 1)), Lit("D2", Route("B A", "L1", 1)) },
            Objective = 1,
            Status = Status.Feasible,
        };
        plan.Instance.OneWay = oneWay;
        Assert.Equal(faults, PlanVerifier.Verify(plan).Count);
    }

    private static Plan Protected() => new()
    {
        Instance = Sketch.Of("A-B:1 B-C:1 C-D:1 D-A:1", "A-B C-D", wavelengths: 4),
        Task = new PlanningTask { Protect = new ProtectTask() },
        Lightpaths =
        {
            Lit("D1", Route("A B", "L1", 1), Route("A D C B", "L4 L3 L2", 2)),
            Lit("D2", Route("C D", "L3", 1), Route("C B A D", "L2 L1 L4", 2)),
        },
        Objective = 6,
        Bound = 6,
        Status = Status.Optimal,
    };

    private static Lightpath Lit(string demand, Route working, Route backup = null) =>
        new() { Demand = demand, Working = working, Backup = backup };

    private static Route Route(string nodes, string links, int wavelength) =>
        new() { Nodes = { nodes.Split(' ') }, Links = { links.Split(' ') }, Wavelengths = { links.Split(' ').Select(_ => wavelength) } };
}
