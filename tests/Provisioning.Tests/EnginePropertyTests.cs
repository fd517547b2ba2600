using CsCheck;
using Waveplan.Core;

namespace Waveplan.Provisioning.Tests;

public sealed class EnginePropertyTests
{
    [Theory]
    [MemberData(nameof(Networks.Policies), MemberType = typeof(Networks))]
    public void Random_set_ups_and_releases_keep_every_invariant_and_end_empty(string policy) =>
        Gen.Int[0, 1_000_000].Sample(seed => Play(policy, seed, failures: false), iter: 12, threads: 1);

    [Theory]
    [MemberData(nameof(Networks.Policies), MemberType = typeof(Networks))]
    public void Overlapping_failures_and_repairs_keep_them_too(string policy) =>
        Gen.Int[0, 1_000_000].Sample(seed => Play(policy, seed, failures: true), iter: policy == "auto" ? 40 : 8, threads: 1);

    /// <summary>One engine decides. Another only replays its values, and is now and then replaced by one from a snapshot.</summary>
    private static void Play(string policy, int seed, bool failures)
    {
        var random = new SeededRandom(seed);
        var instance = Sketch.Random(seed, nodes: 7, chords: 7, demands: 30, wavelengths: 2 + random.Next(3)).WithEveryRule(seed);
        instance.OneWay = random.Next(2) == 0;
        var nodeFailures = random.Next(2) == 0;
        var (engine, replica, invariants) = (NewEngine(), NewEngine(), new Invariants(instance, nodeFailures));
        var (empty, schemes) = (engine.FreeChannels(), Networks.SchemesOf(PolicyKind.Named(policy)));
        for (var step = 0; step < 60; step++)
        {
            switch (random.Next(failures ? 10 : 7))
            {
                case < 5: SetUp($"c{step}"); break;
                case < 7 when engine.Count > 0: Release(Any(engine.Connections).Id); break;
                case 7: Recover(() => engine.DecideFailure(instance.Elements(nodes: true)[seed * 7 % 5 + step % 17], isDown: true)); break;
                case 8 when engine.Down.Count > 0: Recover(() => engine.DecideFailure(engine.Down[0], isDown: false)); break;
                case 9: Recover(engine.DecideRecovery); break;
            }

            invariants.Check(engine);
            Assert.Equal(engine.Connections, replica.Connections);
            if (step % 16 == 15)
            {
                (replica = NewEngine()).Restore(engine.Connections, engine.Down);
                invariants.Check(replica);
            }
        }

        engine.Down.ToList().ForEach(element => engine.Report(element, isDown: false));
        engine.Connections.ToList().ForEach(connection => engine.Release(connection.Id));
        Assert.Equal(empty, engine.FreeChannels());

        ProvisioningEngine NewEngine() => new(instance, policy, nodeFailures);

        T Any<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];

        void SetUp(string id)
        {
            var (request, scheme, before) =
                (Any(instance.Demands).Clone(), random.Next(2) == 0 ? Scheme.Shared : Any(schemes), engine.Connections);
            request.Id = id;
            var dryRun = engine.Decide(request, scheme);
            Assert.Equal(before, engine.Connections);
            if (engine.SetUp(request, scheme) is Grant grant)
            {
                Assert.Equal(grant.Connection, Assert.IsType<Grant>(dryRun).Connection);
                Assert.Equal(Health.Up, engine.HealthOf(id));
                Assert.All(grant.Moved, move => Assert.Equal(Scheme.Shared, engine.Find(move.Id).Scheme));
                Assert.All(before, old => Assert.Equal(
                    old with { Backup = grant.Moved.SingleOrDefault(move => move.Id == old.Id)?.Backup ?? old.Backup },
                    engine.Find(old.Id)));
                replica.Apply(grant);
            }
        }

        void Release(string id) => Assert.True(engine.Release(id) && replica.Release(id));

        void Recover(Func<Recovery> decide)
        {
            var (before, down) = (engine.Connections, engine.Down);
            var health = before.ToDictionary(connection => connection.Id, connection => engine.HealthOf(connection.Id));
            var recovery = decide();
            Assert.Equal(before, engine.Connections);
            Assert.Equal(down, engine.Down);
            engine.Apply(recovery);
            replica.Apply(recovery);
            var changed = before.Where(old => old != engine.Find(old.Id) || health[old.Id] != engine.HealthOf(old.Id));
            Assert.Equal(changed.Select(connection => connection.Id), recovery.Changes.Select(change => change.Connection.Id).Distinct());
        }
    }
}
