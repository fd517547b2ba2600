using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Microsoft.Extensions.Hosting;
using Waveplan.Core;
using Waveplan.Hosting;
using Waveplan.V1;

namespace Waveplan.RwaDynamic;

/// <summary>The methods of <c>ConnectionService</c>.</summary>
internal sealed class ConnectionsApi(DomainDirectory domains, IHostApplicationLifetime lifetime) : ConnectionService.ConnectionServiceBase
{
    private const int MostInOneBatch = 10_000;

    public override async Task<Connection> CreateConnection(CreateConnectionRequest request, ServerCallContext context) =>
        (await AnswerAsync(
            request.Domain, domain => domain.SetUpAsync(request.Connection, null, context.CancellationToken), context)).Connection;

    public override async Task<Connection> DryRunConnection(DryRunConnectionRequest request, ServerCallContext context) =>
        (await AnswerAsync(request.Domain, domain => domain.DryRunAsync(request.Connection, context.CancellationToken), context))
            .Connection;

    public override async Task<Empty> DeleteConnection(DeleteConnectionRequest request, ServerCallContext context)
    {
        await AnswerAsync(
            request.Domain, domain => domain.ReleaseAsync(Unescaped(request.Id, domain), null, context.CancellationToken), context);
        return new Empty();
    }

    public override async Task<Connection> GetConnection(GetConnectionRequest request, ServerCallContext context)
    {
        var domain = await domains.GetAsync(request.Domain, context.CancellationToken);
        return domain.State.Connections.GetValueOrDefault(Unescaped(request.Id, domain))?.Connection
            ?? throw ApiErrors.NotFound("id", "connection", request.Id);
    }

    public override async Task<ListConnectionsResponse> ListConnections(ListConnectionsRequest request, ServerCallContext context)
    {
        var page = Page.Of(request.PageSize, request.PageToken);
        var domain = await domains.GetAsync(request.Domain, context.CancellationToken);
        var links = domain.Instance.Network.Links.Select(link => link.Id);
        if (request.Link.Length > 0 && !links.Contains(request.Link))
        {
            throw new InvalidInputException("link", $"no link \"{request.Link}\" in the network.{Spelling.Suggest(request.Link, links)}");
        }

        var state = domain.State;
        var following = state.Connections.Values.Select(held => held.Connection)
            .SkipWhile(connection => string.CompareOrdinal(connection.Id, page.AfterId) <= 0)
            .Where(connection => request.State == ConnectionState.Unspecified || connection.State == request.State)
            .Where(connection => request.Link.Length == 0 || connection.Routes().Any(route => route.Links.Contains(request.Link)));
        var (connections, token) = page.Cut([.. following.Take(page.Size + 1)], connection => connection.Id);
        return new ListConnectionsResponse { Connections = { connections }, NextPageToken = token, Sequence = state.Sequence };
    }

    public override async Task Provision(
        IAsyncStreamReader<ProvisionRequest> requestStream, IServerStreamWriter<ProvisionResponse> responseStream,
        ServerCallContext context)
    {
        using var serving = CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken, lifetime.ApplicationStopping);
        if (await requestStream.MoveNext(serving.Token))
        {
            var domain = requestStream.Current.Domain is { Length: > 0 } id ? await domains.GetAsync(id, serving.Token)
                : throw new InvalidInputException("domain", "the first request of a stream must name its domain.");
            await ProvisionStream.ServeAsync(domain, requestStream, responseStream, serving);
        }
    }

    public override async Task<BatchProvisionResponse> BatchProvision(BatchProvisionRequest request, ServerCallContext context)
    {
        if (request.Requests.Count > MostInOneBatch)
        {
            throw new InvalidInputException("requests", $"a batch holds up to {MostInOneBatch:N0} requests.");
        }

        var domain = await domains.GetAsync(request.Domain, context.CancellationToken);
        List<Task<ProvisionResponse>> answers = [];
        foreach (var one in request.Requests)
        {
            answers.Add(await ProvisionStream.EnqueueAsync(domain, one, context.CancellationToken));
        }

        return new BatchProvisionResponse { Responses = { await Task.WhenAll(answers) } };
    }

    /// <summary>A plan's ids may hold slashes, which are all that a REST path leaves escaped.</summary>
    private static string Unescaped(string id, LiveDomain domain) =>
        domain.State.Connections.ContainsKey(id) ? id : id.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase);

    private async Task<ProvisionResponse> AnswerAsync(
        string id, Func<LiveDomain, Task<ProvisionResponse>> ask, ServerCallContext context) =>
        (await domains.ChangeAsync(id, ask, context.CancellationToken)).OrThrow();
}
