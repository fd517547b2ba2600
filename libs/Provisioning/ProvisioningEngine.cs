using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>
/// A live network with a policy. Every change is first computed as a plain value (see Values.cs), which reserves nothing, and then applied.
/// <code>
/// request    Decide(demand, scheme) gives a Grant or a Blocked; Apply(grant). A dry run leaves out Apply.
/// release    Release(id)
/// failure    DecideFailure(element, isDown) gives a Recovery; Apply(recovery). Its Changes are the events.
/// catch up   DecideRecovery() seeks backups for connections that lack one, say after releases; Apply(recovery).
/// snapshot   Connections and Down; Restore(connections, down) on a new engine. Light(plan) starts from a plan.
/// replay     Apply and Release with the stored values, in their order. No policy runs.
/// </code>
/// Apply checks its value against the state, and either does all of it or throws <see cref="InvalidInputException"/> and does nothing.
/// So apply each value before deciding the next. One thread at a time: even Decide uses the state as its scratch space.
/// </summary>
internal sealed class ProvisioningEngine
{
    private readonly LiveNetwork network;
    private readonly PolicyKind policy;
    private readonly Admission admission;
    private readonly ConnectionTable table;
    private readonly FailureResponse response;
    private readonly Func<Demand, IReadOnlyList<InputError>> faultsOf;

    /// <param name="instance">The network, and whether lightpaths are one-way. Its demands are not lit.</param>
    /// <param name="policy">A name from <see cref="PolicyKind.All"/>.</param>
    /// <param name="nodeFailures">Whether backups guard against the loss of a node too.</param>
    /// <param name="parameters">The policy's parameters.</param>
    /// <param name="seed">For the policies that draw at random.</param>
    /// <exception cref="InvalidInputException">The instance, the policy or a parameter is not valid.</exception>
    public ProvisioningEngine(
        Instance instance, string policy = "auto", bool nodeFailures = false, IReadOnlyDictionary<string, string>? parameters = null,
        int seed = 1)
    {
        InvalidInputException.ThrowIfAny(InstanceValidator.Validate(instance));
        this.policy = PolicyKind.Named(policy);
        var values = new ParameterValues(policy, this.policy.Parameters, parameters ?? new Dictionary<string, string>());
        network = new LiveNetwork(instance, nodeFailures);
        admission = new Admission(network, this.policy.Start(network, values, seed));
        table = new ConnectionTable(network);
        response = new FailureResponse(network);
        faultsOf = InstanceValidator.ForDemands(instance.Network, "connection");
    }

    public int Count => table.Count;

    /// <summary>Every connection, oldest first.</summary>
    public IReadOnlyList<Connection> Connections => [.. table.OldestFirst.Select(table.ValueOf)];

    /// <summary>The links, risk groups and nodes that are reported down.</summary>
    public IReadOnlyList<Failure> Down => [.. network.Outages.All];

    public Health HealthOf(string id) => response.HealthOf(table.Get(id));

    /// <param name="request">A new id, the ends and the constraints. Its count must be 1 or absent.</param>
    /// <param name="scheme">Shared, dedicated or none.</param>
    /// <exception cref="InvalidInputException">The request is not valid, or the policy does not serve the scheme.</exception>
    public Decision Decide(Demand request, Scheme scheme)
    {
        policy.CheckServes(scheme);
        CheckNew(request);
        var rules = RouteRequest.Of(request, network.Graph);
        var (working, backup, moves, reason) = admission.Decide(rules, scheme);
        return working is null ? new Blocked(reason, admission.Explain(rules, scheme, reason)) : new Grant(
            new Connection(request.Clone(), scheme, table.ToMessage(working), table.ToMessage(backup)),
            [.. moves.Select(move => new BackupMove(move.Connection.Id, table.ToMessage(move.Backup)))]);
    }

    public void Apply(Grant grant)
    {
        CheckNew(grant.Connection.Request);
        if (grant.Connection.Scheme is not (Scheme.Shared or Scheme.Dedicated or Scheme.None))
        {
            throw ConnectionAudit.Fault(grant.Connection.Id, "the scheme must be shared, dedicated or none.");
        }

        table.Add(grant.Connection, grant.Moved);
    }

    /// <summary>Frees exactly the channels that the connection held alone. Returns whether it was there.</summary>
    public bool Release(string id)
    {
        if (table.Find(id) is not { } live)
        {
            return false;
        }

        table.Remove(live);
        return true;
    }

    /// <summary>What follows when an element goes down or is repaired. Reporting the same state again is harmless.</summary>
    /// <exception cref="InvalidInputException">The network has no such element.</exception>
    public Recovery DecideFailure(Failure element, bool isDown)
    {
        var index = network.Outages.Find(element);
        var before = Standing.OfAll(table, response);
        var wasDown = network.Outages.Set(index, isDown);
        var changes = Recover(before);
        network.Outages.Set(index, wasDown);
        return new Recovery(element.Clone(), isDown, changes);
    }

    /// <summary>Backups for the connections that lack one, where there is room now. It looks at every connection.</summary>
    public Recovery DecideRecovery() => new(null, false, Recover(Standing.OfAll(table, response)));

    public void Apply(Recovery recovery)
    {
        int? element = recovery.Element is null ? null : network.Outages.Find(recovery.Element);
        table.Update(recovery.Changes.Select(change => change.Connection));
        if (element is { } index)
        {
            network.Outages.Set(index, recovery.IsDown);
        }
    }

    /// <summary>Loads a snapshot into a new engine, which is of no use if this throws.</summary>
    public void Restore(IEnumerable<Connection> connections, IEnumerable<Failure> down)
    {
        foreach (var connection in connections)
        {
            Apply(new Grant(connection, []));
        }

        foreach (var element in down)
        {
            Apply(new Recovery(element, true, []));
        }
    }

    /// <summary>Lights a plan's lightpaths in a new engine, which is of no use if this throws. See <see cref="PlanConnections"/>.</summary>
    public void Light(Plan plan)
    {
        List<Connection> connections = [.. PlanConnections.Of(plan)];
        foreach (var request in connections.Select(connection => connection.Request))
        {
            InvalidInputException.ThrowIfAny([.. faultsOf(request).Select(fault =>
                new InputError("plan", $"its lightpath \"{request.Id}\" does not fit the network: {fault.Message}"))]);
        }

        Restore(connections, plan.Live?.Failures ?? []);
    }

    private List<Change> Recover(List<Standing> before)
    {
        response.Settle([.. before.Select(standing => standing.Holding.Connection).Where(live => live.Scheme != Scheme.None)]);
        List<Change> changes =
        [
            .. before.SelectMany(standing => standing.Changes(response), (standing, kind) =>
                new Change(kind, table.ValueOf(standing.Holding.Connection))),
        ];
        table.Undo([.. before.Select(standing => standing.Holding).Where(holding => holding != Holding.Of(holding.Connection))]);
        return changes;
    }

    private void CheckNew(Demand request)
    {
        InvalidInputException.ThrowIfAny(faultsOf(request));
        if (request.Lightpaths() != 1)
        {
            throw new InvalidInputException("connection.count", "a connection is one lightpath. Send one request for each.");
        }

        if (table.Find(request.Id) is not null)
        {
            throw ConnectionAudit.Fault(request.Id, "this id is in use.");
        }
    }
}
