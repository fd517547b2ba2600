using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Waveplan.Core;
using Waveplan.Hosting;
using static Waveplan.Services.Tests.Samples;

namespace Waveplan.Services.Tests;

/// <summary>A domain as a test sees it, through one client.</summary>
internal sealed record TestDomain(Client Client, string Id)
{
    public static Instance Nsfnet(int wavelengths)
    {
        var instance = Instance.Parser.ParseJson(File.ReadAllText(Folders.Example("nsfnet.json")));
        instance.Network.Wavelengths = wavelengths;
        return instance;
    }

    public static Task<TestDomain> CreateAsync(Client client, Instance instance, Scheme scheme = default) =>
        CreateAsync(client, new Domain { Instance = instance, Scheme = scheme });

    public static async Task<TestDomain> CreateAsync(Client client, Domain settings)
    {
        settings.Id = settings.Id.Length > 0 ? settings.Id : Identity.NewId();
        return new(client, (await Client.CallAsync(options => client.Domains.CreateDomainAsync(new() { Domain = settings }, options))).Id);
    }

    /// <summary>A request such as <c>A-B</c>.</summary>
    public static Connection Ask(string ends, string id = "", Scheme scheme = default) =>
        new() { Id = id, Source = ends.Split('-')[0], Target = ends.Split('-')[1], Scheme = scheme };

    public AsyncUnaryCall<Connection> SetUp(Connection request) =>
        Client.Connections.CreateConnectionAsync(new() { Domain = Id, Connection = request }, cancellationToken: Token);

    public AsyncUnaryCall<Connection> DryRun(Connection request) =>
        Client.Connections.DryRunConnectionAsync(new() { Domain = Id, Connection = request }, cancellationToken: Token);

    public AsyncUnaryCall<Connection> Find(string id) =>
        Client.Connections.GetConnectionAsync(new() { Domain = Id, Id = id }, cancellationToken: Token);

    public AsyncUnaryCall<Empty> Release(string id) =>
        Client.Connections.DeleteConnectionAsync(new() { Domain = Id, Id = id }, cancellationToken: Token);

    public AsyncUnaryCall<Empty> Delete() =>
        Client.Domains.DeleteDomainAsync(new() { Id = Id }, cancellationToken: Token);

    public AsyncUnaryCall<Domain> Get() => Client.Domains.GetDomainAsync(new() { Id = Id }, cancellationToken: Token);

    public AsyncUnaryCall<FailureOutcome> Fail(Failure element) =>
        Client.Domains.ReportFailureAsync(new() { Domain = Id, Failure = element }, cancellationToken: Token);

    public AsyncUnaryCall<FailureOutcome> Repair(Failure element) =>
        Client.Domains.RepairFailureAsync(new() { Domain = Id, Failure = element }, cancellationToken: Token);

    public AsyncUnaryCall<ListEventsResponse> Events(long after) =>
        Client.Domains.ListEventsAsync(new() { Domain = Id, AfterSequence = after, PageSize = 1_000 }, cancellationToken: Token);

    public AsyncUnaryCall<GetChannelUseResponse> Channels() =>
        Client.Domains.GetChannelUseAsync(new() { Domain = Id }, cancellationToken: Token);

    public AsyncServerStreamingCall<DomainEvent> Watch(long after) =>
        Client.Domains.WatchEvents(
            new() { Domain = Id, AfterSequence = after }, deadline: DateTime.UtcNow + ServerProcess.Patience, cancellationToken: Token);

    public async Task<IReadOnlyList<ProvisionResponse>> BatchAsync(params IEnumerable<ProvisionRequest> requests) =>
        (await Client.Connections.BatchProvisionAsync(new() { Domain = Id, Requests = { requests } }, cancellationToken: Token)).Responses;

    public async Task<List<Connection>> ListAsync(int pageSize = 1_000)
    {
        var (request, all) = (new ListConnectionsRequest { Domain = Id, PageSize = pageSize }, new List<Connection>());
        do
        {
            var page = await Client.Connections.ListConnectionsAsync(request, cancellationToken: Token);
            all.AddRange(page.Connections);
            request.PageToken = page.NextPageToken;
        }
        while (request.PageToken.Length > 0);
        return all;
    }

    /// <summary>The export, which must pass the verifier.</summary>
    public async Task<Plan> VerifiedAsync()
    {
        var plan = await Client.CallAsync(options => Client.Domains.ExportDomainAsync(new() { Domain = Id }, options));
        Assert.Empty(PlanVerifier.Verify(plan));
        return plan;
    }
}
