using Waveplan.Core;
using Waveplan.Formats;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary>
/// What was read from a file, and where its network is weak. The public properties are the fields of <c>inspect --json</c>.
/// </summary>
internal sealed class Inspection(ReadResult read)
{
    /// <summary>Each risk group takes a pass over all links, and this many steps take about a second.</summary>
    private const long MostSteps = 200_000_000;

    private readonly Instance instance = read.Instance;
    private readonly Network network = read.Instance.Network;
    private readonly FibreGraph graph = new(read.Instance.Network);

    public string Format => read.Format;

    public string Name => instance.Name;

    public int Nodes => graph.NodeCount;

    public int Links => graph.LinkCount;

    /// <summary>Links beyond the first between the same two nodes.</summary>
    public int ParallelLinks => Links - network.Links.DistinctBy(link =>
        string.CompareOrdinal(link.Source, link.Target) < 0 ? (link.Source, link.Target) : (link.Target, link.Source)).Count();

    public int LinksWithoutLength => network.Links.Count(link => !link.HasLengthKm);

    public double LengthKm => Math.Round(network.Links.Sum(link => link.LengthKm), 3);

    public int Wavelengths => network.WavelengthCount();

    public int RiskGroups => graph.RiskGroupCount;

    public IReadOnlyList<string> Converters => [.. network.Nodes.Where(node => node.Converter).Select(node => node.Id)];

    public int Demands => instance.Demands.Count;

    public int Lightpaths => instance.Demands.Sum(demand => demand.Lightpaths());

    public bool OneWay => instance.OneWay;

    public int Components => Weak.ComponentCount;

    public IReadOnlyList<string> IsolatedNodes =>
        [.. Enumerable.Range(0, Nodes).Where(node => graph.ArcsFrom(node).IsEmpty).Select(graph.NodeId)];

    public IReadOnlyList<string> Bridges => [.. Weak.Bridges.Select(graph.LinkId)];

    public IReadOnlyList<string> CutNodes => [.. Weak.CutNodes.Select(graph.NodeId)];

    /// <summary>The risk groups whose loss splits a component; null if there are too many to try.</summary>
    public IReadOnlyList<string>? SplittingRiskGroups =>
        (long)RiskGroups * (Links + Nodes) > MostSteps ? null
        : [.. Enumerable.Range(0, RiskGroups).Where(Splits).Select(graph.RiskGroupId)];

    /// <summary>The demands whose ends lie in different components.</summary>
    public IReadOnlyList<string> DemandsWithoutRoute => DemandsWhere((source, target) => Weak.Component[source] != Weak.Component[target]);

    /// <summary>The demands whose every route crosses a bridge, so that none can have a backup.</summary>
    public IReadOnlyList<string> DemandsAcrossBridges
    {
        get
        {
            var blocks = Without([.. Weak.Bridges]);
            return DemandsWhere((source, target) =>
                Weak.Component[source] == Weak.Component[target] && blocks.Find(source) != blocks.Find(target));
        }
    }

    public IReadOnlyList<string> Notes => read.Notes;

    private WeakSpots Weak => field ??= new WeakSpots(graph);

    internal string Describe(string linkId)
    {
        var link = network.Links[graph.LinkIndex[linkId]];
        return $"{link.Id} ({link.Source}-{link.Target})";
    }

    private List<string> DemandsWhere(Func<int, int, bool> holds) =>
        [.. instance.Demands.Where(demand => holds(graph.NodeIndex[demand.Source], graph.NodeIndex[demand.Target]))
            .Select(demand => demand.Id)];

    private bool Splits(int group)
    {
        var lost = graph.LinksOfRiskGroup(group).ToArray();
        var rest = Without(lost);
        return lost.Any(link => rest.Find(graph.Tail(Arc.Forward(link))) != rest.Find(graph.Head(Arc.Forward(link))));
    }

    /// <summary>The components that remain when these links are lost.</summary>
    private DisjointSets Without(int[] links)
    {
        var lost = new bool[Links];
        Array.ForEach(links, link => lost[link] = true);
        var components = new DisjointSets(Nodes);
        for (var link = 0; link < Links; link++)
        {
            if (!lost[link])
            {
                components.Join(graph.Tail(Arc.Forward(link)), graph.Head(Arc.Forward(link)));
            }
        }

        return components;
    }
}
