using Grpc.Core;
using Waveplan.Core;
using static Waveplan.Services.Tests.Samples;
using static Waveplan.Services.Tests.TestDomain;

namespace Waveplan.Services.Tests;

public sealed class FibreCutTests(Server server)
{
    private Client Client => server.Served.Client;

    [Theory]
    [InlineData(Scheme.Shared, false)]
    [InlineData(Scheme.Shared, true)]
    [InlineData(Scheme.Dedicated, true)]
    public async Task A_loaded_NSFNET_carries_every_connection_through_each_single_failure(Scheme scheme, bool nodeFailures)
    {
        var instance = Nsfnet(8);
        var domain = await CreateAsync(Client, new Domain { Instance = instance, Scheme = scheme, NodeFailures = nodeFailures });
        var load = new Controller(domain.Id, instance.Network, 1, mostHeld: 1_000);
        await load.RunAsync(Client, 150, window: 150);
        Assert.True(load.Blocked > 0 && load.Held.Count > 20, "The network must be full.");

        var failures = new FailureModel(new FibreGraph(instance.Network), nodeFailures);
        foreach (var failure in Enumerable.Range(0, failures.Count).Select(failures.ToMessage))
        {
            await domain.Fail(failure);
            Assert.All(
                (await domain.VerifiedAsync()).Lightpaths.Where(
                    path => path.Working.Nodes[0] != failure.Node && path.Working.Nodes[^1] != failure.Node),
                path => Assert.NotEqual(ConnectionState.Down, path.State));
            await domain.Repair(failure);
            Assert.All((await domain.VerifiedAsync()).Lightpaths,
                path => Assert.Equal((ConnectionState.Up, null), (path.State, path.Detour)));
        }
    }

    [Fact]
    public async Task Requests_avoid_what_is_down_and_a_release_lets_an_unprotected_connection_catch_up()
    {
        var domain = await CreateAsync(Client, Sketch.Of("A-B A-B A-B", wavelengths: 1), Scheme.Dedicated);
        var kept = await domain.SetUp(Ask("A-B", "kept"));
        var other = await domain.SetUp(Ask("A-B", "other", Scheme.None));
        var cut = new Failure { Link = kept.Backup.Links[0] };

        var summary = (await domain.Fail(cut)).Domain;
        Assert.Equal((2, 1, 1), (summary.ConnectionCount, summary.UnprotectedCount, summary.NoBackupCount));
        Assert.Empty((await domain.Fail(cut)).Events);
        await domain.Release("other");

        var caughtUp = await domain.Find("kept");
        Assert.Equal((ConnectionState.Up, other.Working), (caughtUp.State, caughtUp.Backup));
        await AssertRefusedAsync(StatusCode.FailedPrecondition, "", domain.SetUp(Ask("A-B", scheme: Scheme.None)));
        await AssertRefusedAsync(StatusCode.InvalidArgument, "failure", domain.Fail(new Failure { Link = "nothing" }));
        await AssertRefusedAsync(StatusCode.InvalidArgument, "failure", domain.Fail(null));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task Through_any_mix_of_requests_and_failures_the_export_verifies_and_the_events_tell_all(int seed)
    {
        var instance = Sketch.Random(seed, nodes: 7, chords: 6, demands: 0, wavelengths: 4);
        instance.OneWay = seed == 2;
        var domain = await CreateAsync(Client, new Domain { Instance = instance, NodeFailures = seed == 3 });
        var (random, down) = (new Random(seed), new List<Failure>());
        var told = new SortedDictionary<string, Connection>(StringComparer.Ordinal);
        for (var (step, heard) = (0, 0L); step < 80; step++)
        {
            await domain.BatchAsync(Enumerable.Range(0, 4).Select(_ => RandomRequest(random)).ToList());
            await ChangeFailuresAsync(domain, instance.Network, down, random);
            foreach (var change in (await domain.Events(heard)).Events)
            {
                heard = change.Sequence;
                if (change.Kind == EventKind.Released)
                {
                    told.Remove(change.Connection.Id);
                }
                else if (change.Connection is { } connection)
                {
                    told[connection.Id] = connection;
                }
            }

            Assert.Equal(told.Values, await domain.ListAsync());
            await domain.VerifiedAsync();
        }

        var export = await domain.VerifiedAsync();
        Assert.Equal(Working(export), Working(await (await CreateAsync(Client, new Domain { Plan = export })).VerifiedAsync()));

        static IEnumerable<(Route, Scheme)> Working(Plan plan) =>
            plan.Lightpaths.Select(lightpath => (lightpath.Working, lightpath.Scheme));
    }

    [Fact]
    public async Task The_verifier_finds_each_false_claim_of_an_export()
    {
        var domain = await CreateAsync(Client, Sketch.Of("A-B A-B A-B", wavelengths: 2));
        await domain.Fail(new Failure { Link = (await domain.SetUp(Ask("A-B"))).Working.Links[0] });
        await domain.SetUp(Ask("A-B", scheme: Scheme.None));
        var export = await domain.VerifiedAsync();
        (Action<Plan> Forge, string Fault)[] forgeries =
        [
            (plan => plan.Live = null, "only the export of a live domain"),
            (plan => plan.Live.Failures.Clear(), "its working route is whole"),
            (plan => plan.Live.Failures.Add(new Failure { Node = "X" }), "the network lacks"),
            (plan => plan.Live.Failures.Add(new Failure { Link = plan.Lightpaths[0].Backup.Links[0] }), "its backup is cut"),
            (plan => plan.Lightpaths[0].Detour = null, "its route is cut"),
            (plan => plan.Lightpaths[0].Backup = null, "is missing"),
            (plan => plan.Lightpaths[0].Backup = plan.Lightpaths[0].Detour, "cuts both routes"),
            (plan => plan.Lightpaths[0].State = ConnectionState.Unprotected, "can claim no backup"),
            (plan => plan.Lightpaths[1].Working = plan.Lightpaths[0].Detour, "both need wavelength"),
            (plan => plan.Lightpaths[1].State = ConnectionState.Down, "nothing cuts it"),
            (plan => plan.Lightpaths[1].Scheme = default, "needs a scheme"),
        ];

        Assert.All(forgeries, forgery =>
        {
            var forged = export.Clone();
            forgery.Forge(forged);
            Assert.Contains(forgery.Fault, string.Join('\n', PlanVerifier.Verify(forged)));
        });
        Assert.NotEmpty(PlanVerifier.Faults(export, export.Instance, export.Task));
    }

    /// <summary>Few ids, so that releases find their connections and ids are used again.</summary>
    internal static ProvisionRequest RandomRequest(Random random)
    {
        var (id, source) = ($"c{random.Next(30)}", random.Next(7));
        var scheme = random.GetItems([Scheme.Shared, Scheme.Shared, Scheme.Shared, Scheme.Dedicated, Scheme.None], 1)[0];
        return random.Next(3) == 0 ? new() { Release = id }
            : new() { SetUp = Ask($"N{source}-N{(source + random.Next(1, 7)) % 7}", id, scheme) };
    }

    /// <summary>Keeps up to three links and nodes down.</summary>
    internal static async Task ChangeFailuresAsync(TestDomain domain, Network network, List<Failure> down, Random random)
    {
        if (random.Next(3) < down.Count)
        {
            var repaired = down[random.Next(down.Count)];
            down.Remove(repaired);
            await domain.Repair(repaired);
        }
        else
        {
            down.Add(random.Next(5) == 0 ? new Failure { Node = $"N{random.Next(7)}" }
                : new Failure { Link = network.Links[random.Next(network.Links.Count)].Id });
            await domain.Fail(down[^1]);
        }
    }
}
