using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.RwaDynamic;

/// <summary>A domain as a plan. If its connections are all up and of one scheme, it is also an ordinary answer to its task.</summary>
internal static class PlanExport
{
    public static Plan Of(Domain settings, Instance network, DomainState state)
    {
        var connections = state.OldestFirst.Select(held => held.Connection).ToList();
        var plan = new Plan
        {
            Status = Status.Feasible,
            Solver = settings.Policy,
            Seed = settings.Seed,
            Parameters = { settings.Parameters },
            Task = TaskOf(settings, connections),
            Instance = network.Clone(),
            Lightpaths = { connections.Select(ToLightpath) },
            Live = new PlanOrigin { Domain = settings.Id, Sequence = state.Sequence, Failures = { state.Failures } },
            Notes = { Notes(state.Describe(settings), connections) },
        };
        plan.Instance.Demands.Add(connections.Select(connection => connection.ToDemand()));
        plan.Objective = plan.Task.Maximises() ? connections.Count : CountChannels(plan);
        return plan;
    }

    private static PlanningTask TaskOf(Domain settings, List<Connection> connections)
    {
        var schemes = connections.Select(connection => connection.Scheme).DefaultIfEmpty(settings.Scheme).ToHashSet();
        var scheme = schemes.Contains(Scheme.Shared) ? Scheme.Shared : Scheme.Dedicated;
        return schemes.Contains(scheme)
            ? new PlanningTask { Protect = new ProtectTask { Scheme = scheme, NodeFailures = settings.NodeFailures } }
            : new PlanningTask { Assign = new AssignTask { Goal = Goal.MostLightpaths } };
    }

    /// <summary>A backup that is cut or lent protects nothing, so the plan does not claim it.</summary>
    private static Lightpath ToLightpath(Connection connection) => new()
    {
        Demand = connection.Id,
        Working = connection.Working.ToRoute(),
        Backup = connection.State == ConnectionState.Up ? connection.Backup.ToRoute() : null,
        Detour = connection.Detour.ToRoute(),
        Scheme = connection.Scheme,
        State = connection.State,
    };

    private static int CountChannels(Plan plan) => plan.Lightpaths
        .SelectMany(lightpath => new[] { lightpath.Working, lightpath.Backup, lightpath.Detour }.OfType<Route>())
        .SelectMany(route => route.Channels(plan.Instance.OneWay))
        .Distinct().Count();

    private static IEnumerable<string> Notes(Domain domain, List<Connection> connections)
    {
        (int Count, string What)[] kinds =
        [
            (domain.NoBackupCount, "asked for no backup"),
            (connections.Count(connection => connection.Detour is not null), "switched to a backup"),
            (domain.UnprotectedCount, "unprotected"),
            (domain.DownCount, "down"),
        ];
        return kinds.Where(kind => kind.Count > 0)
            .Select(kind => $"{kind.Count:N0} of {connections.Count.Of("connection")}: {kind.What}.")
            .Concat(domain.Failures.Select(failure => $"{failure.Describe()} is down."));
    }
}
