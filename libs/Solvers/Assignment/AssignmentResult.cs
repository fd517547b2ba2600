using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Solvers.Assignment;

/// <summary>An allocation, what is proven about it, and the converters that were placed for it.</summary>
internal sealed record AssignmentResult(Traffic Traffic, Allocation Allocation)
{
    /// <summary>No plan serves more lightpaths, over all routes.</summary>
    public int MostServed { get; init; } = Traffic.Possible;

    /// <summary>No plan that serves these lightpaths has fewer wavelengths, over all routes.</summary>
    public int? FewestWavelengths { get; init; }

    /// <summary>Whether <see cref="FewestWavelengths"/> holds for any choice of as many lightpaths.</summary>
    public bool HoldsForAny { get; init; }

    /// <summary>Whether the plan states its bound even if it does not meet it.</summary>
    public bool HasBound { get; init; }

    public ConverterChoice Placed { get; init; } = ConverterChoice.None;

    /// <summary>What a planner should know about the search.</summary>
    public string? Note { get; init; }

    /// <summary>Whether no plan is better. Where some lightpaths stay out, leaving out others might save a wavelength.</summary>
    public bool IsProven => Allocation.Served >= MostServed
        && (Traffic.Maximises || (Allocation.Top <= FewestWavelengths && (HoldsForAny || Allocation.Served == Traffic.Routable)));

    private int? Bound => !Traffic.Maximises ? FewestWavelengths : HasBound || IsProven ? MostServed : null;

    /// <summary>
    /// With another allocation. The bound on wavelengths goes if it does not hold for the lightpaths that are then served.
    /// </summary>
    public AssignmentResult With(Allocation other)
    {
        var holds = HoldsForAny ? other.Served == Allocation.Served
            : other.Placements.Zip(Allocation.Placements).All(pair => (pair.First is null) == (pair.Second is null));
        return this with { Allocation = other, FewestWavelengths = holds ? FewestWavelengths : Math.Min(1, other.Top) };
    }

    public Improvement ToImprovement() =>
        new(Traffic.Maximises || Allocation.Served == Traffic.LightpathCount ? Allocation.Objective(Traffic) : null, Bound, ToPlan);

    public Plan ToPlan()
    {
        var builder = new PlanBuilder(Traffic.Problem);
        foreach (var (lightpath, placement) in Allocation.Placements.Index())
        {
            var demand = Traffic.Problem.DemandOf[lightpath];
            if (placement is null)
            {
                var (reason, detail) = WhyUnserved(Traffic.CommodityFor(lightpath));
                builder.Leave(demand, reason, detail);
            }
            else
            {
                builder.Serve(demand, placement.Route, placement.Wavelengths);
            }
        }

        var plan = builder.Build(Allocation.Objective(Traffic), Bound, provenInfeasible: MostServed < Traffic.LightpathCount);
        plan.Converters.AddRange(Placed.Nodes.Select(Traffic.Graph.NodeId));
        plan.ConverterTrials.AddRange(Placed.Trials);
        plan.Notes.AddRange(Note is null ? Placed.Notes : [Note, .. Placed.Notes]);
        if (Placed.Nodes.Where(node => !Allocation.ConvertsAt(node, Traffic.Graph)).ToList() is { Count: > 0 } idle)
        {
            var nodes = string.Join(", ", idle.Select(Traffic.Graph.NodeId));
            plan.Notes.Add($"the plan needs no converter at {nodes}: no lightpath changes its wavelength there.");
        }

        plan.Statistics["conversions"] = Allocation.Conversions;
        plan.Statistics["channels"] = Allocation.Hops;
        if (!Traffic.Maximises && ExceedsNetwork())
        {
            plan.Notes.Add(
                $"the plan uses {Allocation.Top.Of("wavelength")}, "
                + $"and the network has {Traffic.Problem.Instance.Network.WavelengthCount()}."
                + " The goal most-lightpaths shows what fits.");
        }

        return plan;
    }

    private bool ExceedsNetwork() => Allocation.Placements.OfType<Placement>().Any(placement =>
        placement.Route.Where((arc, hop) => placement.Wavelengths[hop] >= Traffic.Graph.Wavelengths(Arc.Link(arc))).Any());

    private (Reason Reason, string Detail) WhyUnserved(Commodity commodity)
    {
        var ends = $"{Traffic.Graph.NodeId(commodity.Request.Source)} to {Traffic.Graph.NodeId(commodity.Request.Target)}";
        var rules = commodity.Request.IsFree ? "" : " within the demand's rules";
        return commodity.Unroutable ? (Reason.NoRoute, $"no route leads from {ends}{rules}")
            : commodity.Shortest is null ? (Reason.SearchStopped, $"the search stopped before it had found a route from {ends}")
            : Allocation.CutShort ? (Reason.SearchStopped, "the search stopped before it had placed this lightpath")
            : (Reason.NoSpectrum, $"no wavelength is free from {ends} on the routes that were tried");
    }
}
