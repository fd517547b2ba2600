using Waveplan.Core;
using static Waveplan.Provisioning.Tests.Networks;

namespace Waveplan.Provisioning.Tests;

public sealed class EngineTests
{
    [Theory]
    [InlineData("auto")]
    [InlineData("ksp-ff")]
    public void No_spectrum_and_no_route_are_different_reasons(string policy)
    {
        var engine = new ProvisioningEngine(Sketch.Of("A-B", "A-C", wavelengths: 1), policy);
        Assert.IsType<Grant>(engine.SetUp(Request("first", "A", "B"), Scheme.None));
        Assert.Equal(Reason.NoSpectrum, Assert.IsType<Blocked>(engine.SetUp(Request("x", "A", "B"), Scheme.None)).Reason);
        Assert.Equal(Reason.NoRoute, Assert.IsType<Blocked>(engine.SetUp(Request("x", "A", "C"), Scheme.None)).Reason);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("ksp-ff")]
    public void A_dry_run_and_a_request_both_avoid_a_node_and_the_dry_run_reserves_nothing(string policy)
    {
        var engine = new ProvisioningEngine(Sketch.Of("A-B:1 B-C:1 A-D:2 D-C:2", wavelengths: 1), policy);
        var (request, empty) = (new Demand { Id = "x", Source = "A", Target = "C", AvoidNodes = { "B" } }, engine.FreeChannels());
        Assert.Equal("A D C", Assert.IsType<Grant>(engine.Decide(request, Scheme.None)).Connection.Working.Path());
        Assert.Equal(empty, engine.FreeChannels());
        Assert.Equal("A D C", Assert.IsType<Grant>(engine.SetUp(request, Scheme.None)).Connection.Working.Path());
        Assert.Equal([1, 1, 0, 0], engine.FreeChannels());
    }

    [Theory]
    [MemberData(nameof(Policies), MemberType = typeof(Networks))]
    public void A_cut_node_blocks_only_where_nodes_fail_and_is_named(string policy)
    {
        var instance = Sketch.Of("S-M S-A A-M M-T M-B B-T");
        Assert.IsType<Grant>(new ProvisioningEngine(instance, policy).Decide(Request("x", "S", "T"), Scheme.Shared));
        var guardsNodes = new ProvisioningEngine(instance, policy, nodeFailures: true);
        var blocked = Assert.IsType<Blocked>(guardsNodes.Decide(Request("x", "S", "T"), Scheme.Shared));
        Assert.Equal(Reason.NoDisjointRoute, blocked.Reason);
        Assert.Contains("node M", blocked.Detail);
    }

    [Theory]
    [MemberData(nameof(PoliciesAndSchemes), MemberType = typeof(Networks))]
    public void The_top_wavelength_of_parallel_links_is_usable(string policy, Scheme scheme)
    {
        foreach (var wavelengths in (int[])[64, 65, 128])
        {
            var engine = new ProvisioningEngine(Sketch.Of("A-B A-B", wavelengths: wavelengths), policy);
            while (engine.SetUp(Request($"c{engine.Count}", "A", "B"), scheme) is Grant)
            {
            }

            Assert.Equal(scheme == Scheme.None ? 2 * wavelengths : wavelengths, engine.Count);
        }
    }

    [Theory]
    [MemberData(nameof(PoliciesAndSchemes), MemberType = typeof(Networks))]
    public void A_converter_joins_links_with_no_wavelength_in_common(string policy, Scheme scheme)
    {
        var instance = Sketch.Of("A-B B-C A-D D-C", wavelengths: 2);
        foreach (var (index, link) in instance.Network.Links.Index())
        {
            link.Reserved.Add(1 + (index % 2));
        }

        Assert.Equal(
            Reason.NoSpectrum,
            Assert.IsType<Blocked>(new ProvisioningEngine(instance, policy).Decide(Request("x", "A", "C"), scheme)).Reason);
        instance.Network.Nodes[1].Converter = instance.Network.Nodes[3].Converter = true;
        var grant = Assert.IsType<Grant>(new ProvisioningEngine(instance, policy).SetUp(Request("x", "A", "C"), scheme));
        Assert.Equal([2, 1], grant.Connection.Working.Wavelengths);
    }

    [Fact]
    public void Bad_requests_are_refused_with_their_field()
    {
        var engine = new ProvisioningEngine(Sketch.Of("A-B A-B"), "ga");
        engine.SetUp(Request("taken", "A", "B"));
        Assert.StartsWith("connection.target: no node \"Z\"", Refusal(Request("x", "A", "Z")));
        Assert.StartsWith("connection.count", Refusal(new Demand { Id = "x", Source = "A", Target = "B", Count = 2 }));
        Assert.StartsWith("connection.maxKm", Refusal(new Demand { Id = "x", Source = "A", Target = "B", MaxKm = 5 }));
        Assert.Contains("in use", Refusal(Request("taken", "A", "B")));
        Assert.StartsWith("scheme: ga serves only", Refusal(Request("x", "A", "B"), Scheme.None));

        string Refusal(Demand request, Scheme scheme = Scheme.Shared) =>
            Assert.Throws<InvalidInputException>(() => engine.Decide(request, scheme)).Message;
    }

    [Fact]
    public void A_value_that_does_not_fit_is_refused_whole()
    {
        var instance = Sketch.Of("A-B B-C C-A A-D D-B", wavelengths: 2);
        var engine = new ProvisioningEngine(instance);
        engine.Light(instance, "old", "A B", "A C B");
        var (before, use) = (engine.Connections, engine.FreeChannels());
        var fits = new Connection(Request("new", "A", "B"), Scheme.Shared, instance.Through("A B", 2), instance.Through("A C B", 2));
        Connection[] misfits =
        [
            fits with { Working = instance.Through("A B", 1) },
            fits with { Working = instance.Through("A B", 3) },
            fits with { Working = instance.Through("A C", 2) },
            fits with { Working = new Route() },
            fits with { Backup = instance.Through("A D B", 1) },
            fits with { Working = instance.Through("A C B", 1) },
            fits with { Scheme = Scheme.None },
        ];
        foreach (var misfit in misfits)
        {
            Assert.Throws<InvalidInputException>(() =>
                engine.Apply(new Grant(misfit, [new BackupMove("old", instance.Through("A D B", 1))])));
            Assert.Equal(before, engine.Connections);
            Assert.Equal(use, engine.FreeChannels());
        }

        engine.Apply(new Grant(fits, []));
        Assert.Equal(2, engine.Count);
    }

    [Fact]
    public void A_plan_is_lit_with_an_id_for_each_lightpath()
    {
        var instance = Sketch.Of("A-B A-C C-B", "A-B*2 A-B", wavelengths: 3);
        instance.Demands[1].Id = "D1-1";
        var plan = new Plan { Instance = instance, Task = new PlanningTask { Protect = new ProtectTask { Scheme = Scheme.Dedicated } } };
        plan.Lightpaths.AddRange(((string[])["D1", "D1", "D1-1"]).Select((demand, index) =>
            new Lightpath
            {
                Demand = demand,
                Working = instance.Through("A B", index + 1),
                Backup = instance.Through("A C B", index + 1),
            }));
        var engine = new ProvisioningEngine(instance);
        engine.Light(plan);
        Assert.Equal(["D1-2", "D1-3", "D1-1"], engine.Connections.Select(connection => connection.Id));
        Assert.All(engine.Connections, connection => Assert.Equal(Scheme.Dedicated, connection.Scheme));
        Assert.IsType<Blocked>(engine.Decide(Request("x", "A", "C"), Scheme.None));

        instance = instance.Clone();
        instance.Network.RiskGroups.Add(new RiskGroup { Id = "duct", Links = { "L1", "L3" } });
        Assert.Contains("a failure of risk group duct cuts both", Refusal(instance));
        Assert.StartsWith("plan: its lightpath \"D1-2\" does not fit the network: no node \"B\"", Refusal(Sketch.Of("A-C")));

        string Refusal(Instance other) => Assert.Throws<InvalidInputException>(() => new ProvisioningEngine(other).Light(plan)).Message;
    }
}
