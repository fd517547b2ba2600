using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>
/// The field's usual baseline: the first of k fixed routes that has a free wavelength, on the lowest one. A backup is found in the same
/// way among the first k routes that are disjoint from it.
/// </summary>
internal sealed class KspFirstFitPolicy(LiveNetwork network, int k) : IPolicy
{
    private static readonly Parameter<int> Routes = Parameter.Whole("k", 5, 1, 1000, "Routes to try; also -k.");

    private readonly WavelengthFit fit = new(network);
    private readonly RequestCache<Candidate[]> candidates = new(network, () =>
    {
        var ordered = new OrderedRoutes(network);
        return request => [.. ordered.First(request, k).Select(route => new Candidate(route, network.RisksOf(route), ordered))];
    });

    public static PolicyKind Kind { get; } = new(
        "ksp-ff", "First fit over k routes ordered by hops, then km, then node ids.", [Routes], ServesUnprotected: true,
        (network, parameters, _) => new KspFirstFitPolicy(network, parameters.Get(Routes)));

    public Placement Decide(RouteRequest request, Scheme scheme)
    {
        var routes = candidates[request];
        foreach (var candidate in routes)
        {
            if (fit.FirstFree(candidate.Route) is not { } working)
            {
                continue;
            }

            if (scheme == Scheme.None)
            {
                return new Placement(working, null, []);
            }

            foreach (var route in Backups(request, candidate))
            {
                if (fit.FirstBackup(route, candidate.Risks, scheme) is { } backup)
                {
                    return new Placement(working, backup, []);
                }
            }
        }

        return scheme == Scheme.None || AnyHasBackups(request, routes) ? Placement.NoSpectrum : Placement.NoCandidate;
    }

    private bool AnyHasBackups(RouteRequest request, Candidate[] routes) => routes.Any(candidate => Backups(request, candidate).Length > 0);

    private int[][] Backups(RouteRequest request, Candidate candidate) =>
        candidate.Backups ??= candidate.Order.First(OrderedRoutes.Avoiding(request, candidate.Risks, network.Failures), k);

    private sealed record Candidate(int[] Route, int[] Risks, OrderedRoutes Order)
    {
        public int[][]? Backups { get; set; }
    }
}
