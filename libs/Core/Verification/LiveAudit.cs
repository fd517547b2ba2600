using Waveplan.V1;

namespace Waveplan.Core;

/// <summary>
/// Checks the lightpaths of a live domain's export. Each has its own scheme and state, and the state must be true of what is down:
/// one that lacks a ready backup must own up to it.
/// </summary>
internal sealed class LiveAudit
{
    private readonly RouteAudit routes;
    private readonly ChannelAudit channels;
    private readonly List<string> faults;
    private readonly HashSet<string> down;
    private readonly bool mayProtect;

    public LiveAudit(Plan plan, RouteAudit routes, ChannelAudit channels, List<string> faults)
    {
        (this.routes, this.channels, this.faults) = (routes, channels, faults);
        var network = plan.Instance.Network;
        down = network.LinksDown(plan.Live.Failures);
        mayProtect = plan.Task.Protect is not null;
        var elements = network.Links.Select(link => Risk.Link(link.Id))
            .Concat(network.RiskGroups.Select(group => Risk.Group(group.Id))).Concat(network.Nodes.Select(node => Risk.Node(node.Id)));
        faults.AddRange(plan.Live.Failures.Select(Risk.Of).Except(elements)
            .Select(risk => $"the plan says that {risk} is down, which the network lacks."));
    }

    public void Check(Demand demand, Lightpath lightpath, FollowedRoute working)
    {
        var carrier = working;
        if (lightpath.Detour is not null && routes.Follow(demand, lightpath.Detour, working: false) is { } detour)
        {
            carrier = detour with { Name = $"the detour of {demand.Id}" };
            channels.Take(carrier, neededOn: null);
        }

        if (FalseClaim(lightpath, working, carrier) is { } claim)
        {
            faults.Add($"{demand.Id} {claim}.");
        }
        else if (lightpath is { State: ConnectionState.Up, Scheme: not Scheme.None }
            && routes.Follow(demand, lightpath.Backup, working: false) is { } backup)
        {
            PlanVerifier.TakeBackup(demand, backup, carrier, lightpath.Scheme, channels, faults);
            faults.AddRange(IsCut(backup) ? [$"{demand.Id} is said to be up, but its backup is cut."] : []);
        }
    }

    private bool IsCut(FollowedRoute route) => route.Channels.Exists(channel => down.Contains(channel.Link));

    private string? FalseClaim(Lightpath lightpath, FollowedRoute working, FollowedRoute carrier) => lightpath switch
    {
        { Scheme: not (Scheme.Shared or Scheme.Dedicated or Scheme.None) } => "needs a scheme",
        { State: not (ConnectionState.Up or ConnectionState.Unprotected or ConnectionState.Down) } => "needs a state",
        { Scheme: not Scheme.None } when !mayProtect => "has a scheme with a backup, which this task does not call for",
        { Scheme: Scheme.None } and ({ Backup: not null } or { Detour: not null } or { State: ConnectionState.Unprotected }) =>
            "asks for no protection, so it can have no backup or detour and lacks none",
        { State: not ConnectionState.Up, Backup: not null } => "is not up, so it can claim no backup",
        { Detour: not null } when !IsCut(working) => "is on a detour, though its working route is whole",
        { State: ConnectionState.Down } => IsCut(carrier) ? null : "is said to be down, but nothing cuts it",
        _ => IsCut(carrier) ? "is said to be carried, but its route is cut" : null,
    };
}
