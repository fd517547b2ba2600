using Waveplan.V1;

namespace Waveplan.Core;

/// <summary>The ends of a route and the rules that it must keep, by index.</summary>
internal sealed record RouteRequest(int Source, int Target)
{
    /// <summary>Lengths are sums of decimals, so a route that meets its reach exactly may exceed it by rounding.</summary>
    public const double KmTolerance = 1e-7;

    public double MaxKm { get; init; } = double.PositiveInfinity;

    public int[] Via { get; init; } = [];

    public int[] AvoidNodes { get; init; } = [];

    public int[] AvoidLinks { get; init; } = [];

    /// <summary>Whether any route between the ends will do.</summary>
    public bool IsFree => double.IsInfinity(MaxKm) && Via.Length + AvoidNodes.Length + AvoidLinks.Length == 0;

    /// <summary>The rules for the working route of a valid demand.</summary>
    public static RouteRequest Of(Demand demand, FibreGraph graph) => new(graph.NodeIndex[demand.Source], graph.NodeIndex[demand.Target])
    {
        MaxKm = demand.HasMaxKm ? demand.MaxKm : double.PositiveInfinity,
        Via = [.. demand.Via.Select(id => graph.NodeIndex[id])],
        AvoidNodes = [.. demand.AvoidNodes.Select(id => graph.NodeIndex[id])],
        AvoidLinks = [.. demand.AvoidLinks.Select(id => graph.LinkIndex[id])],
    };

    /// <summary>The rules that bind the backup: all but <see cref="Via"/>.</summary>
    public RouteRequest ForBackup() => Via.Length == 0 ? this : this with { Via = [] };

    /// <summary>Whether the arc keeps clear of the avoided nodes and links.</summary>
    public bool Allows(int arc, Multigraph graph) =>
        !AvoidLinks.Contains(Arc.Link(arc)) && !AvoidNodes.Contains(graph.Head(arc)) && !AvoidNodes.Contains(graph.Tail(arc));

    /// <summary>Whether a loop-free route between the ends keeps every rule.</summary>
    public bool Allows(ReadOnlySpan<int> route, FibreGraph graph)
    {
        var passed = 0;
        foreach (var arc in route)
        {
            if (!Allows(arc, graph))
            {
                return false;
            }

            passed += passed < Via.Length && graph.Head(arc) == Via[passed] ? 1 : 0;
        }

        return passed == Via.Length && graph.LengthKm(route) <= MaxKm + KmTolerance;
    }
}
