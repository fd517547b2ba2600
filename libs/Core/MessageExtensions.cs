using Waveplan.V1;

namespace Waveplan.Core;

/// <summary>The defaults and plain readings of the messages' fields.</summary>
internal static class MessageExtensions
{
    public const int DefaultWavelengths = 96;

    public static int WavelengthCount(this Network network) => network.HasWavelengths ? network.Wavelengths : DefaultWavelengths;

    public static int WavelengthsOn(this Network network, Link link) => link.HasWavelengths ? link.Wavelengths : network.WavelengthCount();

    public static int Lightpaths(this Demand demand) => demand.HasCount ? demand.Count : 1;

    /// <summary>The task's command: map, protect or assign.</summary>
    public static string Name(this PlanningTask task) => task.KindCase.ToString().ToLowerInvariant();

    public static bool HasNodeFailures(this PlanningTask task) => task.Map?.NodeFailures ?? task.Protect?.NodeFailures ?? false;

    public static bool CostsKm(this PlanningTask task) => (task.Map?.Cost ?? task.Protect?.Cost) == Cost.Km;

    /// <summary>Whether a higher objective is better. Such a task may also leave demands unserved.</summary>
    public static bool Maximises(this PlanningTask task) => task.Assign?.Goal == Goal.MostLightpaths;

    /// <summary>Whether the task lifts the network's number of wavelengths. A link's own number still holds.</summary>
    public static bool IgnoresWavelengthCount(this PlanningTask task) => task.Assign is { Goal: not Goal.MostLightpaths };

    /// <summary>Whether the plan does all that its task requires.</summary>
    public static bool IsComplete(this Plan plan, PlanningTask task) =>
        plan.SplitBy.Count == 0 && (task.Maximises() || plan.Unserved.Count == 0);

    public static int UnservedCount(this Plan plan) => plan.Unserved.Sum(entry => entry.Count);

    /// <summary>Whether a lightpath takes only the fibre of its own direction. An IP link never does.</summary>
    public static bool IsOneWayFor(this Instance instance, PlanningTask task) => instance.OneWay && task.Map is null;

    /// <summary>The working route, and the backup if there is one.</summary>
    public static Route[] Routes(this Lightpath lightpath) =>
        lightpath.Backup is null ? [lightpath.Working] : [lightpath.Working, lightpath.Backup];

    /// <summary>The distance from objective to bound, as a share of the objective; null with no bound.</summary>
    public static double? Gap(this Plan plan) =>
        plan.HasBound ? Math.Abs(plan.Objective - plan.Bound) / (plan.Objective > 0 ? plan.Objective : 1) : null;

    /// <summary>The route's channels. Where lightpaths are one-way, the node that a hop leaves tells a link's two fibres apart.</summary>
    public static IEnumerable<(string Link, string From, int Wavelength)> Channels(this Route route, bool oneWay) =>
        route.Links.Select((link, hop) => (link, oneWay ? route.Nodes[hop] : "", route.Wavelengths[hop]));

    /// <summary>The nodes at which the route changes its wavelength.</summary>
    public static IEnumerable<string> ConversionNodes(this Route route) =>
        Enumerable.Range(1, route.Wavelengths.Count - 1).Where(hop => route.Wavelengths[hop] != route.Wavelengths[hop - 1])
            .Select(hop => route.Nodes[hop]);

    /// <summary>The ids of the links that carry nothing while these links, risk groups and nodes are down.</summary>
    public static HashSet<string> LinksDown(this Network network, IEnumerable<Failure> failures)
    {
        var down = failures.ToHashSet();
        return
        [
            .. network.RiskGroups.Where(group => down.Contains(new Failure { RiskGroup = group.Id })).SelectMany(group => group.Links),
            .. network.Links
                .Where(link => down.Overlaps([new() { Link = link.Id }, new() { Node = link.Source }, new() { Node = link.Target }]))
                .Select(link => link.Id),
        ];
    }

    /// <summary>The failure in words, such as <c>link L9</c>.</summary>
    public static string Describe(this Failure failure) => failure.ElementCase switch
    {
        Failure.ElementOneofCase.Link => $"link {failure.Link}",
        Failure.ElementOneofCase.RiskGroup => $"risk group {failure.RiskGroup}",
        Failure.ElementOneofCase.Node => $"node {failure.Node}",
        _ => "nothing",
    };
}
