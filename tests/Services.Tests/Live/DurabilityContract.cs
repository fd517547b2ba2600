using Grpc.Core;
using Waveplan.Hosting;
using static Waveplan.Services.Tests.Samples;
using static Waveplan.Services.Tests.TestDomain;

namespace Waveplan.Services.Tests;

public sealed class SqliteDurabilityTests : DurabilityContract, IDisposable
{
    private readonly Scratch scratch = new();
    private readonly SqliteStore first;
    private readonly SqliteStore second;

    public SqliteDurabilityTests() => (first, second) = (new(scratch.PathOf("live.db")), new(scratch.PathOf("live.db")));

    internal override (IStore First, IStore Second) Stores => (first, second);

    public void Dispose()
    {
        first.Dispose();
        second.Dispose();
        scratch.Dispose();
    }
}

public sealed class MongoDurabilityTests(MongoDatabase database) : DurabilityContract, IClassFixture<MongoDatabase>
{
    internal override (IStore First, IStore Second) Stores => database.Stores;
}

/// <summary>What live domains promise on either store.</summary>
public abstract class DurabilityContract
{
    /// <summary>Two clients of one database.</summary>
    internal abstract (IStore First, IStore Second) Stores { get; }

    [Fact]
    public async Task Nothing_is_answered_or_shown_before_it_is_stored_and_waiting_decisions_share_an_append()
    {
        await using var replica = await Replica.StartAsync(Stores.First);
        var domain = await CreateAsync(replica.Client, Sketch.Of("A-B", wavelengths: 200), Scheme.None);
        var gate = new TaskCompletionSource();
        replica.Store.Gate = gate.Task;

        var answers = domain.BatchAsync(Enumerable.Range(0, 200).Select(_ => new ProvisionRequest { SetUp = Ask("A-B") }));
        await Client.UntilAsync(() => Task.FromResult(replica.Store.Appends > 0));

        Assert.Empty(await domain.ListAsync());
        Assert.False(answers.IsCompleted);
        gate.SetResult();
        Assert.All(await answers, answer => Assert.NotNull(answer.Connection));
        Assert.InRange(replica.Store.Appends, 1, 100);
    }

    [Fact]
    public async Task With_the_store_down_writes_are_refused_and_undone_and_reads_go_on()
    {
        await using var replica = await Replica.StartAsync(Stores.First);
        var domain = await CreateAsync(replica.Client, Sketch.Of("A-B A-B", wavelengths: 2), Scheme.Dedicated);
        var kept = await domain.SetUp(Ask("A-B", "kept"));
        var before = await domain.VerifiedAsync();
        replica.Store.IsDown = true;

        await AssertRefusedAsync(StatusCode.Unavailable, "", domain.SetUp(Ask("A-B", "refused")));
        await AssertRefusedAsync(StatusCode.Unavailable, "", domain.Release("kept"));
        await AssertRefusedAsync(StatusCode.Unavailable, "", domain.Fail(new Failure { Node = "A" }));
        await AssertRefusedAsync(StatusCode.Unavailable, "", domain.Delete());
        Assert.Equal((int)StatusCode.Unavailable, (await domain.BatchAsync(new ProvisionRequest { Release = "kept" }))[0].Error.Code);
        Assert.Equal(before, await domain.VerifiedAsync());
        Assert.Equal(kept, await domain.Find("kept"));
        Assert.Contains(await domain.Get(), (await replica.Client.Domains.ListDomainsAsync(new(), cancellationToken: Token)).Domains);
        var tried = await domain.DryRun(Ask("A-B"));

        replica.Store.IsDown = false;
        Assert.Equal(tried.Working, (await domain.SetUp(Ask("A-B", "next"))).Working);
        Assert.Equal(2, (await domain.VerifiedAsync()).Live.Sequence);
    }

    [Fact]
    public async Task A_decision_that_was_stored_though_its_answer_was_lost_keeps_its_channel()
    {
        await using var replica = await Replica.StartAsync(Stores.First);
        var domain = await CreateAsync(replica.Client, Sketch.Of("A-B", wavelengths: 2), Scheme.None);
        replica.Store.LosesAnswers = true;
        await AssertRefusedAsync(StatusCode.Unavailable, "", domain.SetUp(Ask("A-B", "lost")));
        replica.Store.LosesAnswers = false;

        var (next, lost) = (await domain.SetUp(Ask("A-B", "next")), await domain.SetUp(Ask("A-B", "lost")));

        Assert.NotEqual(lost.Working, next.Working);
        Assert.Equal(2, (await domain.VerifiedAsync()).Live.Sequence);
    }

    [Fact]
    public async Task Two_replicas_that_race_grant_each_channel_once()
    {
        await using var one = await Replica.StartAsync(Stores.First);
        await using var other = await Replica.StartAsync(Stores.Second);
        var domain = await CreateAsync(one.Client, Sketch.Of("A-B", wavelengths: 100), Scheme.None);

        var granted = await Task.WhenAll(new[] { one, one, other, other }.Select(async (replica, seed) =>
        {
            var controller = new Controller(domain.Id, Sketch.Of("A-B").Network, seed, mostHeld: 100);
            await controller.RunAsync(replica.Client, 40, window: 1);
            return controller.Held;
        }));

        Assert.Equal(Enumerable.Range(1, 100), granted.SelectMany(held => held).Select(held => held.Working.Wavelengths[0]).Order());
        Assert.Equal(await domain.VerifiedAsync(), await (domain with { Client = other.Client }).VerifiedAsync());
    }

    [Fact]
    public async Task A_stalled_writer_is_fenced_off_and_decides_again()
    {
        await using var stalled = await Replica.StartAsync(Stores.First);
        await using var other = await Replica.StartAsync(Stores.Second);
        var domain = await CreateAsync(stalled.Client, Sketch.Of("A-B", wavelengths: 1), Scheme.None);
        var gate = new TaskCompletionSource();
        stalled.Store.Gate = gate.Task;
        var late = domain.SetUp(Ask("A-B", "late"));
        await Client.UntilAsync(() => Task.FromResult(stalled.Store.Appends > 0));

        await (domain with { Client = other.Client }).SetUp(Ask("A-B", "first"));
        gate.SetResult();

        await AssertRefusedAsync(StatusCode.FailedPrecondition, "", late);
        await (domain with { Client = other.Client }).Release("first");
        Assert.Equal("late", (await domain.SetUp(Ask("A-B", "late"))).Id);
    }

    [Fact]
    public async Task Replicas_that_take_turns_through_failures_agree_and_so_does_a_fresh_one()
    {
        await using var one = await Replica.StartAsync(Stores.First);
        await using var other = await Replica.StartAsync(Stores.Second);
        var instance = Sketch.Random(5, nodes: 7, chords: 6, demands: 0, wavelengths: 4);
        var domain = await CreateAsync(one.Client, instance);
        var (turns, random, down) = (new[] { domain, domain with { Client = other.Client } }, new Random(5), new List<Failure>());
        for (var step = 0; step < 60; step++)
        {
            await turns[random.Next(2)].BatchAsync(Enumerable.Range(0, 6).Select(_ => FibreCutTests.RandomRequest(random)).ToList());
            await FibreCutTests.ChangeFailuresAsync(turns[random.Next(2)], instance.Network, down, random);
            await turns[step % 2].VerifiedAsync();
        }

        foreach (var failure in down)
        {
            await domain.Repair(failure);
        }

        await using var fresh = await Replica.StartAsync(Stores.Second);
        Assert.Equal(await turns[0].ListAsync(), await turns[1].ListAsync());
        Assert.Equal(await turns[0].ListAsync(), await (domain with { Client = fresh.Client }).ListAsync());
    }

    [Fact]
    public async Task A_replica_that_slept_past_the_trimmed_log_catches_up_from_the_snapshot()
    {
        await using var busy = await Replica.StartAsync(Stores.First);
        await using var sleeper = await Replica.StartAsync(Stores.Second);
        var instance = Sketch.Of("A-B", wavelengths: 11);
        var domain = await CreateAsync(busy.Client, instance, Scheme.None);
        var behind = domain with { Client = sleeper.Client };
        await behind.Get();
        sleeper.Store.IsDown = true;
        var controller = new Controller(domain.Id, instance.Network, 1, mostHeld: 10);
        await Client.UntilAsync(async () =>
        {
            await controller.RunAsync(busy.Client, Replica.SnapshotInterval, window: 4);
            var kept = await busy.Client.Domains.ListEventsAsync(new() { Domain = domain.Id }, cancellationToken: Token);
            return kept.Events[0].Sequence > 1;
        });
        sleeper.Store.IsDown = false;

        await behind.SetUp(Ask("A-B"));

        Assert.Equal(controller.Held.Count + 1, (await behind.VerifiedAsync()).Lightpaths.Count);
        await AssertRefusedAsync(StatusCode.OutOfRange, "afterSequence", domain.Events(after: 0));
        Assert.Equal(Replica.EventsKept, (await domain.Events((await domain.Get()).Sequence - Replica.EventsKept)).Events.Count);
    }

    [Fact]
    public async Task A_replica_hears_of_changes_and_of_a_domain_that_was_deleted_and_made_again()
    {
        await using var one = await Replica.StartAsync(Stores.First);
        await using var other = await Replica.StartAsync(Stores.Second);
        var domain = await CreateAsync(one.Client, Sketch.Of("A-B A-B"));
        var elsewhere = domain with { Client = other.Client };
        using var watch = elsewhere.Watch(after: 0);
        var made = await domain.SetUp(Ask("A-B"));
        Assert.Equal(made, (await watch.ResponseStream.ReadAllAsync(Token).FirstAsync(Token)).Connection);

        await domain.Delete();
        await CreateAsync(one.Client, new Domain { Id = domain.Id, Instance = Sketch.Of("X-Y X-Y") });

        Assert.Equal([await elsewhere.SetUp(Ask("X-Y"))], await domain.ListAsync());
    }

    [Fact]
    public async Task A_stream_holds_its_client_back_while_answers_are_pending()
    {
        const int Many = 20_000;
        await using var replica = await Replica.StartAsync(Stores.First);
        var domain = await CreateAsync(replica.Client, Sketch.Of("A-B"), Scheme.None);
        var gate = new TaskCompletionSource();
        replica.Store.Gate = gate.Task;
        using var stream = replica.Client.Connections.Provision(cancellationToken: Token);
        await stream.RequestStream.WriteAsync(new() { Domain = domain.Id, SetUp = Ask("A-B") }, Token);

        var (sent, writing) = (1, Task.CompletedTask);
        while (sent < Many && await Task.WhenAny(writing, Task.Delay(500, Token)) == writing)
        {
            (sent, writing) = (sent + 1, stream.RequestStream.WriteAsync(new() { Release = new string('x', 1_000) }, Token));
        }

        Assert.InRange(sent, 1, Many - 1);
        var answered = stream.ResponseStream.ReadAllAsync(Token).CountAsync(Token);
        gate.SetResult();
        await writing;
        await stream.RequestStream.CompleteAsync();
        Assert.Equal(sent, await answered);
    }
}
