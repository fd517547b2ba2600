using System.Runtime.CompilerServices;
using Waveplan.Core;

namespace Waveplan.Provisioning.Tests;

/// <summary>Networks and requests that several tests use.</summary>
internal static class Networks
{
    /// <summary>Every policy with each scheme that it serves.</summary>
    public static TheoryData<string, Scheme> PoliciesAndSchemes { get; } =
        [.. PolicyKind.All.SelectMany(kind => SchemesOf(kind).Select(scheme => (kind.Name, scheme)))];

    public static TheoryData<string> Policies { get; } = [.. PolicyKind.All.Select(kind => kind.Name)];

    public static Scheme[] SchemesOf(PolicyKind kind) =>
        kind.ServesUnprotected ? [Scheme.Shared, Scheme.Dedicated, Scheme.None] : [Scheme.Shared, Scheme.Dedicated];

    /// <summary>NSFNET with 21 links, numbered as in Le's paper.</summary>
    public static Instance Nsfnet(int wavelengths) => Sketch.Of(
        "0-1 0-2 0-3 1-2 1-7 2-5 3-4 3-11 4-5 4-6 5-8 5-13 6-7 7-10 8-10 10-12 10-13 11-12 11-13 9-12 9-5", wavelengths: wavelengths);

    public static Demand Request(string id, string source, string target) => new() { Id = id, Source = source, Target = target };

    public static Demand AnyRequest(Instance instance, string id, SeededRandom random)
    {
        var nodes = instance.Network.Nodes;
        var source = random.Next(nodes.Count);
        return Request(id, nodes[source].Id, nodes[(source + 1 + random.Next(nodes.Count - 1)) % nodes.Count].Id);
    }

    /// <summary>A route through nodes such as <c>A B C</c>, over the first link between each two.</summary>
    public static Route Through(this Instance instance, string nodes, int wavelength)
    {
        var ids = nodes.Split(' ');
        var links = ids.Zip(ids[1..], (a, b) =>
            instance.Network.Links.First(link => (link.Source, link.Target) == (a, b) || (link.Source, link.Target) == (b, a)));
        return new Route
        {
            Nodes = { ids },
            Links = { links.Select(link => link.Id) },
            Wavelengths = { Enumerable.Repeat(wavelength, ids.Length - 1) },
        };
    }

    /// <summary>Lights a connection on given routes, on wavelength 1 unless told.</summary>
    public static void Light(
        this ProvisioningEngine engine, Instance instance, string id, string working, string backup, int wavelength = 1)
    {
        var route = instance.Through(working, wavelength);
        var request = Request(id, route.Nodes[0], route.Nodes[^1]);
        engine.Apply(new Grant(new Connection(request, Scheme.Shared, route, instance.Through(backup, wavelength)), []));
    }

    public static Decision SetUp(this ProvisioningEngine engine, Demand request, Scheme scheme = Scheme.Shared)
    {
        var decision = engine.Decide(request, scheme);
        if (decision is Grant grant)
        {
            engine.Apply(grant);
        }

        return decision;
    }

    public static Recovery Report(this ProvisioningEngine engine, Failure element, bool isDown)
    {
        var recovery = engine.DecideFailure(element, isDown);
        engine.Apply(recovery);
        return recovery;
    }

    public static List<Failure> Elements(this Instance instance, bool nodes) =>
    [
        .. instance.Network.Links.Select(link => new Failure { Link = link.Id }),
        .. instance.Network.RiskGroups.Select(group => new Failure { RiskGroup = group.Id }),
        .. instance.Network.Nodes.Where(_ => nodes).Select(node => new Failure { Node = node.Id }),
    ];

    public static string Path(this Route route) => string.Join(' ', route.Nodes);

    public static Connection Find(this ProvisioningEngine engine, string id) => engine.Connections.Single(found => found.Id == id);

    /// <summary>For each link, the channels that the engine's own books count as free.</summary>
    public static int[] FreeChannels(this ProvisioningEngine engine)
    {
        var (graph, spectrum) = (NetworkOf(engine).Graph, NetworkOf(engine).Spectrum);
        return [.. Enumerable.Range(0, graph.ArcCount).Chunk(2).Select(arcs => arcs.DistinctBy(spectrum.FibreOf).Sum(spectrum.FreeCount))];
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "network")]
    private static extern ref LiveNetwork NetworkOf(ProvisioningEngine engine);
}
