using Waveplan.Hosting;
using Waveplan.Pipeline.V1;
using Waveplan.V1;

namespace Waveplan.RwaDynamic;

/// <summary>A domain that this process has loaded: the calls that the native API and TAPI share.</summary>
internal sealed class LiveDomain(DomainLog log, TimeProvider clock)
{
    /// <summary>How long a read waits for the store before it is served from memory.</summary>
    public static readonly TimeSpan ReadPatience = TimeSpan.FromSeconds(2);

    private volatile bool storeIsDown;

    public DomainLog Log => log;

    public DomainWriter Writer { get; } = new(log, clock);

    public Domain Settings => log.Record.Settings;

    public Instance Instance => log.Instance;

    public DomainState State => log.State;

    /// <summary>
    /// Takes in what other replicas have stored, so that a read sees every answered change. With the store down it does nothing.
    /// </summary>
    /// <param name="insist">Whether to ask a store that did not answer the last time.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public async Task RefreshAsync(bool insist, CancellationToken cancellation)
    {
        if (storeIsDown && !insist)
        {
            return;
        }

        try
        {
            await log.CatchUpAsync(CancellationToken.None).WaitAsync(ReadPatience, clock, cancellation);
            storeIsDown = false;
        }
        catch (Exception failure) when (failure is StoreUnavailableException or TimeoutException)
        {
            storeIsDown = true;
        }
    }

    public async Task<T> DecideAsync<T>(Func<Decider, T> decide, CancellationToken cancellation) where T : class =>
        await await Writer.EnqueueAsync(decide, isRead: false, cancellation);

    public Task<ProvisionResponse> SetUpAsync(Connection? request, TapiOrigin? tapi, CancellationToken cancellation)
    {
        var connection = Requests.Checked(request);
        return DecideAsync(decider => decider.SetUp(connection, tapi, reserve: true), cancellation);
    }

    public async Task<ProvisionResponse> DryRunAsync(Connection? request, CancellationToken cancellation)
    {
        var connection = Requests.Checked(request);
        return await await Writer.EnqueueAsync(decider => decider.SetUp(connection, null, reserve: false), isRead: true, cancellation);
    }

    public Task<ProvisionResponse> ReleaseAsync(string id, string? tapiOwner, CancellationToken cancellation) =>
        DecideAsync(decider => decider.Release(id, tapiOwner), cancellation);
}
