using Waveplan.Core;

namespace Waveplan.Solvers.Mapping;

/// <summary>A mapping under construction: a route or none for each lightpath, with cost, loads and survivability kept up to date.</summary>
internal sealed class IpRouting
{
    private readonly IpNetwork network;
    private readonly int[][] buffers;
    private readonly int[] hops;
    private readonly int[] failures;

    public IpRouting(IpNetwork network)
    {
        this.network = network;
        Survivability = new Survivability(network);
        buffers = [.. network.Lightpaths.Select(_ => Array.Empty<int>())];
        hops = new int[network.LightpathCount];
        failures = new int[network.Failures.Count];
        Unrouted = network.LightpathCount;
    }

    public Survivability Survivability { get; }

    public double Cost { get; private set; }

    /// <summary>The lightpaths beyond capacity, summed over the links.</summary>
    public int Overload { get; private set; }

    public int Unrouted { get; private set; }

    /// <summary>The lightpath's arcs; empty if it has no route. The span is valid until the lightpath gets another.</summary>
    public ReadOnlySpan<int> this[int lightpath] => buffers[lightpath].AsSpan(0, hops[lightpath]);

    /// <summary>The lightpaths on a link, which are those that its own failure cuts.</summary>
    public ReadOnlySpan<int> On(int link) => Survivability.CutBy(link);

    /// <summary>How many more lightpaths the link can take; negative if it is overloaded.</summary>
    public int Room(int link) => network.Capacity[link] - On(link).Length;

    /// <summary>The failures that cut a route. The span is valid until the next call on this object.</summary>
    public ReadOnlySpan<int> FailuresOf(ReadOnlySpan<int> route) => failures.AsSpan(0, network.Failures.Cutting(route, failures));

    /// <summary>Gives the lightpath this route in place of its old one. An empty route leaves it unrouted.</summary>
    public void Set(int lightpath, ReadOnlySpan<int> route)
    {
        Remove(lightpath);
        if (route.Length > buffers[lightpath].Length)
        {
            buffers[lightpath] = new int[2 * route.Length];
        }

        route.CopyTo(buffers[lightpath]);
        hops[lightpath] = route.Length;
        Unrouted -= route.IsEmpty ? 0 : 1;
        Cost += network.CostOf(route);
        foreach (var arc in route)
        {
            Overload += Room(Arc.Link(arc)) <= 0 ? 1 : 0;
        }

        foreach (var failure in FailuresOf(route))
        {
            Survivability.Add(failure, lightpath);
        }
    }

    public void Remove(int lightpath)
    {
        var route = this[lightpath];
        Unrouted += route.IsEmpty ? 0 : 1;
        Cost -= network.CostOf(route);
        foreach (var arc in route)
        {
            Overload -= Room(Arc.Link(arc)) < 0 ? 1 : 0;
        }

        foreach (var failure in FailuresOf(route))
        {
            Survivability.Remove(failure, lightpath);
        }

        hops[lightpath] = 0;
    }

    /// <summary>Whether the unrouted lightpath could take the route with no link overloaded and no new split.</summary>
    public bool Admits(int lightpath, ReadOnlySpan<int> route)
    {
        foreach (var arc in route)
        {
            if (Room(Arc.Link(arc)) <= 0)
            {
                return false;
            }
        }

        foreach (var failure in FailuresOf(route))
        {
            if (Survivability.WouldSplit(failure, lightpath))
            {
                return false;
            }
        }

        return true;
    }

    public int CountSplits()
    {
        var splits = 0;
        for (var failure = 0; failure < failures.Length; failure++)
        {
            splits += Survivability.Splits(failure) ? 1 : 0;
        }

        return splits;
    }

    public void Load(int[][] routes)
    {
        for (var lightpath = 0; lightpath < routes.Length; lightpath++)
        {
            Set(lightpath, routes[lightpath]);
        }
    }

    /// <summary>A copy of all routes.</summary>
    public int[][] Snapshot() => [.. buffers.Select((buffer, lightpath) => buffer[..hops[lightpath]])];
}
