using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;
using Microsoft.Extensions.Hosting;
using Waveplan.Core;
using Waveplan.Hosting;
using Waveplan.Pipeline.V1;
using Waveplan.V1;

namespace Waveplan.RwaDynamic;

/// <summary>The methods of <c>DomainService</c>.</summary>
internal sealed class DomainsApi(
    DomainDirectory domains, DomainShelf shelf, InstanceSource instances, TimeProvider clock, HostSettings settings,
    IHostApplicationLifetime lifetime)
    : DomainService.DomainServiceBase
{
    private const int WatchPage = 1_000;

    public override async Task<Domain> CreateDomain(CreateDomainRequest request, ServerCallContext context)
    {
        var wanted = Requests.Checked(request.Domain);
        var digest = Requests.Digest(wanted);
        while (true)
        {
            if (await domains.FindAsync(wanted.Id, context.CancellationToken) is { } domain)
            {
                return domain.Log.Record.Digest == digest ? Describe(domain) : throw ApiErrors.AlreadyExists("domain", wanted.Id);
            }

            InvalidInputException.ThrowIfAny([.. ParameterCaps.Exceeded(settings, wanted.Parameters)]);
            await AddAsync(wanted, digest, context.CancellationToken);
        }
    }

    public override async Task<Domain> GetDomain(GetDomainRequest request, ServerCallContext context) =>
        Describe(await domains.GetAsync(request.Id, context.CancellationToken));

    public override async Task<ListDomainsResponse> ListDomains(ListDomainsRequest request, ServerCallContext context)
    {
        var page = Page.Of(request.PageSize, request.PageToken);
        var all = await domains.IdsAsync(context.CancellationToken);
        var (ids, token) = page.Cut(all.FindAll(id => string.CompareOrdinal(id, page.AfterId) > 0), id => id);
        var found = await Task.WhenAll(ids.Select(id => domains.FindAsync(id, context.CancellationToken)));
        return new ListDomainsResponse { Domains = { found.OfType<LiveDomain>().Select(Describe) }, NextPageToken = token };
    }

    public override async Task<Empty> DeleteDomain(DeleteDomainRequest request, ServerCallContext context)
    {
        var domain = await domains.GetAsync(request.Id, context.CancellationToken);
        await domain.DecideAsync(decider => decider.Delete(), context.CancellationToken);
        await domains.ForgetAsync(domain);
        return new Empty();
    }

    public override async Task<Instance> GetDomainInstance(GetDomainInstanceRequest request, ServerCallContext context) =>
        (await domains.GetAsync(request.Domain, context.CancellationToken)).Instance;

    public override async Task<GetChannelUseResponse> GetChannelUse(GetChannelUseRequest request, ServerCallContext context)
    {
        var domain = await domains.GetAsync(request.Domain, context.CancellationToken);
        var state = domain.State;
        return new GetChannelUseResponse { Links = { ChannelMap.Of(domain.Instance, state) }, Sequence = state.Sequence };
    }

    public override async Task<Plan> ExportDomain(ExportDomainRequest request, ServerCallContext context)
    {
        var domain = await domains.GetAsync(request.Domain, context.CancellationToken);
        return PlanExport.Of(domain.Settings, domain.Instance, domain.State);
    }

    public override Task<FailureOutcome> ReportFailure(ReportFailureRequest request, ServerCallContext context) =>
        ReportAsync(request.Domain, request.Failure, isDown: true, context.CancellationToken);

    public override Task<FailureOutcome> RepairFailure(RepairFailureRequest request, ServerCallContext context) =>
        ReportAsync(request.Domain, request.Failure, isDown: false, context.CancellationToken);

    public override async Task<ListEventsResponse> ListEvents(ListEventsRequest request, ServerCallContext context)
    {
        var (size, cancellation) = (Page.Of(request.PageSize, "").Size, context.CancellationToken);
        var log = (await domains.GetAsync(request.Domain, cancellation)).Log;
        var events = request.HasAfterSequence
            ? Unbroken(await log.ReadAsync(Known(request.AfterSequence, log), size, cancellation), request.AfterSequence)
            : await log.ReadAsync(0, size, cancellation);
        var last = Math.Max(log.State.Sequence, events.LastOrDefault()?.Sequence ?? 0);
        return new ListEventsResponse { Events = { events }, Sequence = last };
    }

    public override async Task WatchEvents(
        WatchEventsRequest request, IServerStreamWriter<DomainEvent> responseStream, ServerCallContext context)
    {
        using var watching = CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken, lifetime.ApplicationStopping);
        var log = (await domains.GetAsync(request.Domain, watching.Token)).Log;
        var after = request.HasAfterSequence ? Known(request.AfterSequence, log) : log.State.Sequence;
        var events = Unbroken(await log.ReadAsync(after, WatchPage, watching.Token), after);

        // The headers tell the client that it misses nothing from here on.
        await context.WriteResponseHeadersAsync([]);
        while (true)
        {
            foreach (var change in events)
            {
                await responseStream.WriteAsync(change).WaitAsync(watching.Token);
                after = change.Sequence;
            }

            if (events is [.., { Kind: EventKind.DomainDeleted }])
            {
                return;
            }

            await log.WhenBeyond(after).WaitAsync(watching.Token);
            events = Unbroken(await log.ReadAsync(after, WatchPage, watching.Token), after);
        }
    }

    private static Domain Describe(LiveDomain domain) => domain.State.Describe(domain.Settings);

    private static long Known(long sequence, DomainLog log) => sequence >= 0 && sequence <= log.State.Sequence ? sequence
        : throw ApiErrors.Of(
            Code.OutOfRange, "afterSequence", $"give a number from 0 to {log.State.Sequence}, which is the domain's last event.");

    /// <summary>The events, if none is missing before them. Once a domain is deleted, only its last event still matters.</summary>
    private static List<DomainEvent> Unbroken(List<DomainEvent> events, long after) =>
        events.Count == 0 || events[^1].Sequence == after + events.Count ? events
        : events[^1].Kind == EventKind.DomainDeleted ? [events[^1]]
        : throw ApiErrors.Of(Code.OutOfRange, "afterSequence",
            $"the events before {events[0].Sequence} are no longer kept. List the connections, and go on from the list's sequence.");

    private Task<FailureOutcome> ReportAsync(string id, Failure? element, bool isDown, CancellationToken cancellation) =>
        domains.ChangeAsync(
            id, domain => domain.DecideAsync(decider => decider.Report(element ?? new Failure(), isDown), cancellation), cancellation);

    private async Task AddAsync(Domain wanted, string digest, CancellationToken cancellation)
    {
        var instance = wanted.InstanceId.Length > 0 ? await instances.GetAsync(wanted.InstanceId, cancellation)
            : wanted.Instance ?? Requests.InstanceOf(wanted.Plan)
                ?? throw new InvalidInputException("instanceId", "name a stored instance, or give an instance or a plan.");
        var settings = wanted.Clone();
        (settings.Instance, settings.Plan, settings.CreateTime) = (null, null, clock.GetUtcNow().ToTimestamp());
        var record = new DomainRecord { Settings = settings, Key = Identity.NewId(), Digest = digest };
        await shelf.AddAsync(record, Requests.FirstSnapshot(settings, instance, wanted.Plan));
    }
}
