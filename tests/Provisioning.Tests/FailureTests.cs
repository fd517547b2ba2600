using Waveplan.Core;
using static Waveplan.Provisioning.Tests.Networks;

namespace Waveplan.Provisioning.Tests;

public sealed class FailureTests
{
    private static readonly Failure First = new() { Link = "L1" };
    private static readonly Failure Second = new() { Link = "L2" };

    [Theory]
    [InlineData("auto", false)]
    [InlineData("auto", true)]
    [InlineData("ga", true)]
    [InlineData("ksp-ff", false)]
    public void On_a_loaded_nsfnet_each_single_failure_leaves_every_protected_connection_carried(string policy, bool nodeFailures)
    {
        var instance = Nsfnet(wavelengths: 8);
        instance.Network.RiskGroups.Add(
            [new RiskGroup { Id = "west", Links = { "L1", "L2" } }, new RiskGroup { Id = "apart", Links = { "L7", "L14" } }]);
        var (engine, random, invariants) =
            (new ProvisioningEngine(instance, policy, nodeFailures), new SeededRandom(1), new Invariants(instance, nodeFailures));
        var blocked = Enumerable.Range(0, 80)
            .Count(n => engine.SetUp(AnyRequest(instance, $"c{n}", random), n % 5 == 0 ? Scheme.Dedicated : Scheme.Shared) is Blocked);
        Assert.InRange(blocked, 10, 60);

        foreach (var element in instance.Elements(nodeFailures))
        {
            var before = engine.Connections;
            engine.Report(element, isDown: true);
            invariants.Check(engine);
            foreach (var old in before.Where(old => old.Request.Source != element.Node && old.Request.Target != element.Node))
            {
                Assert.NotEqual(Health.Down, engine.HealthOf(old.Id));
                Assert.Equal(invariants.IsCut(old.Working, [element]) ? old.Backup : null, engine.Find(old.Id).Detour);
            }

            engine.Report(element, isDown: false);
            invariants.Check(engine);
            Assert.All(engine.Connections, connection => Assert.Equal(Health.Up, engine.HealthOf(connection.Id)));
        }
    }

    [Fact]
    public void A_connection_switches_gets_a_further_backup_switches_again_and_reverts()
    {
        var engine = new ProvisioningEngine(Sketch.Of("A-B A-B A-B", wavelengths: 1));
        var original = Assert.IsType<Grant>(engine.SetUp(Request("x", "A", "B"))).Connection;
        var (working, backup) = (new Failure { Link = original.Working.Links[0] }, new Failure { Link = original.Backup.Links[0] });

        Assert.Equal([ChangeKind.Switched, ChangeKind.BackupMoved], Kinds(engine.Report(working, isDown: true)));
        Assert.Empty(engine.Report(working, isDown: true).Changes);
        Assert.Equal([ChangeKind.Switched, ChangeKind.Unprotected], Kinds(engine.Report(backup, isDown: true)));
        Assert.Equal([ChangeKind.Reverted, ChangeKind.BackupMoved, ChangeKind.Protected], Kinds(engine.Report(working, isDown: false)));
        Assert.Equal(original, engine.Find("x") with { Backup = original.Backup });
    }

    [Fact]
    public void A_second_failure_does_not_give_a_shared_channel_to_both()
    {
        var instance = Sketch.Of("A-B C-D A-X C-X X-Y Y-B Y-D", wavelengths: 1);
        var engine = new ProvisioningEngine(instance);
        engine.Light(instance, "ab", "A B", "A X Y B");
        engine.Light(instance, "cd", "C D", "C X Y D");

        engine.Report(First, isDown: true);
        Assert.Equal((Health.Unprotected, Health.Unprotected), (engine.HealthOf("ab"), engine.HealthOf("cd")));
        Assert.Equal([ChangeKind.Interrupted], Kinds(engine.Report(Second, isDown: true)));
        Assert.Null(engine.Find("cd").Detour);
        engine.Report(First, isDown: false);
        Assert.Equal("C X Y D", engine.Find("cd").Detour.Path());
        Assert.Null(engine.Find("ab").Detour);
    }

    [Theory]
    [MemberData(nameof(PoliciesAndSchemes), MemberType = typeof(Networks))]
    public void New_requests_avoid_what_is_down_until_it_is_repaired(string policy, Scheme scheme)
    {
        var engine = new ProvisioningEngine(Sketch.Of("A-B A-C C-B A-D D-B"), policy);
        engine.Report(First, isDown: true);
        var connection = Assert.IsType<Grant>(engine.Decide(Request("x", "A", "B"), scheme)).Connection;
        Assert.DoesNotContain("L1", connection.Working.Links.Concat(connection.Backup?.Links ?? []));

        engine.Report(new Failure { Node = "B" }, isDown: true);
        var blocked = Assert.IsType<Blocked>(engine.Decide(Request("x", "A", "B"), scheme));
        Assert.Equal(Reason.NoRoute, blocked.Reason);
        Assert.Contains("down: link L1, node B", blocked.Detail);

        engine.Down.ToList().ForEach(element => engine.Report(element, isDown: false));
        Assert.Equal("A B", Assert.IsType<Grant>(engine.Decide(Request("x", "A", "B"), scheme)).Connection.Working.Path());
    }

    [Fact]
    public void An_unprotected_connection_is_interrupted_and_resumes()
    {
        var engine = new ProvisioningEngine(Sketch.Of("A-B A-C C-B"));
        engine.SetUp(Request("x", "A", "B"), Scheme.None);
        Assert.Equal([ChangeKind.Interrupted], Kinds(engine.Report(First, isDown: true)));
        Assert.Equal([ChangeKind.Resumed], Kinds(engine.Report(First, isDown: false)));
    }

    [Fact]
    public void A_flagged_connection_catches_up_after_a_release()
    {
        var instance = Sketch.Of("A-B A-C C-B A-D D-B", wavelengths: 1);
        var engine = new ProvisioningEngine(instance);
        engine.Light(instance, "x", "A B", "A C B");
        engine.SetUp(Request("in the way", "A", "D"), Scheme.None);
        Assert.Equal([ChangeKind.Unprotected], Kinds(engine.Report(Second, isDown: true)));
        engine.Release("in the way");
        engine.Apply(engine.DecideRecovery());
        Assert.Equal((Health.Up, "A D B"), (engine.HealthOf("x"), engine.Find("x").Backup.Path()));
    }

    [Fact]
    public void An_unknown_element_is_refused() => Assert.Contains(
        "no risk group \"duct\"",
        Assert.Throws<InvalidInputException>(() =>
            new ProvisioningEngine(Sketch.Of("A-B")).DecideFailure(new Failure { RiskGroup = "duct" }, true)).Message);

    private static IEnumerable<ChangeKind> Kinds(Recovery recovery) => recovery.Changes.Select(change => change.Kind);
}
