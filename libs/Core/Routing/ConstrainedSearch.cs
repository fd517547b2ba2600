namespace Waveplan.Core;

/// <summary>
/// The cheapest loop-free route within a reach and through given nodes: a best-first search over partial routes, guided by the exact
/// cost and length still to go if loops were allowed. On the last leg of a request with nothing to pass, a partial route that is both
/// dearer and longer than another is dropped. With nodes to pass that would be unsound, so the search is capped, and then repeated
/// with a few partial routes for each node, which finds a good route but proves nothing.
/// </summary>
internal sealed class ConstrainedSearch(FibreGraph graph)
{
    private const int MostLabels = 30_000;
    private const int BeamWidth = 12;

    private readonly ShortestPaths paths = new(graph);
    private readonly List<Label> labels = [];
    private readonly PriorityQueue<int, (double Cost, int Depth)> open = new();

    public (int Hops, bool Proven) Cheapest(RouteRequest request, ReadOnlySpan<double> weights, Span<int> route)
    {
        int[] stops = [.. request.Via, request.Target];
        var (backwards, lengths) = (new double[graph.ArcCount], new double[graph.ArcCount]);
        for (var arc = 0; arc < graph.ArcCount; arc++)
        {
            backwards[Arc.Reverse(arc)] = weights[arc];
            lengths[Arc.Reverse(arc)] = double.IsFinite(weights[arc]) ? graph.LengthKm(Arc.Link(arc)) : double.PositiveInfinity;
        }

        var guide = new Guide(stops, ToGo(request, stops, backwards), ToGo(request, stops, lengths));
        var last = Search(request, weights, guide, int.MaxValue);
        var proven = last >= 0 || open.Count == 0;
        if (!proven)
        {
            last = Search(request, weights, guide, BeamWidth);
        }

        var hops = last < 0 ? 0 : labels[last].Hops;
        for (var hop = hops - 1; hop >= 0; hop--, last = labels[last].Parent)
        {
            route[hop] = labels[last].Arc;
        }

        return (hops, proven);
    }

    /// <summary>For each leg and node, the least weight from there through the remaining stops. A leg passes no other stop.</summary>
    private double[][] ToGo(RouteRequest request, int[] stops, double[] backwards)
    {
        var toGo = new double[stops.Length][];
        for (var leg = stops.Length - 1; leg >= 0; leg--)
        {
            var start = leg == 0 ? request.Source : stops[leg - 1];
            int[] barred = [.. request.AvoidNodes, .. stops.Append(request.Source).Where(node => node != start && node != stops[leg])];
            var rest = leg + 1 < stops.Length ? toGo[leg + 1][stops[leg]] : 0;
            paths.Search(stops[leg], -1, backwards, default, barred);
            toGo[leg] = [.. Enumerable.Range(0, graph.NodeCount).Select(node => paths.Distance(node) + rest)];
        }

        return toGo;
    }

    /// <summary>The label that ends the cheapest route found, or −1.</summary>
    private int Search(RouteRequest request, ReadOnlySpan<double> weights, Guide guide, int width)
    {
        var shortest = new double[graph.NodeCount];
        var expanded = new int[guide.Stops.Length * graph.NodeCount];
        var capped = request.Via.Length > 0 && width == int.MaxValue;
        Array.Fill(shortest, double.PositiveInfinity);
        labels.Clear();
        open.Clear();
        labels.Add(new Label(request.Source, 0, -1, -1, 0, 0, 0));
        open.Enqueue(0, default);
        while (!(capped && labels.Count > MostLabels) && open.TryDequeue(out var index, out _))
        {
            var label = labels[index];
            if (label.Node == request.Target)
            {
                return index;
            }

            var dominated = request.Via.Length == 0 && label.Km >= shortest[label.Node];
            if (!dominated && expanded[(label.Leg * graph.NodeCount) + label.Node]++ < width)
            {
                shortest[label.Node] = label.Km;
                Extend(index, request, weights, guide);
            }
        }

        return -1;
    }

    private void Extend(int index, RouteRequest request, ReadOnlySpan<double> weights, Guide guide)
    {
        var label = labels[index];
        foreach (var arc in graph.ArcsFrom(label.Node))
        {
            var head = graph.Head(arc);
            var (cost, km) = (label.Cost + weights[arc], label.Km + graph.LengthKm(Arc.Link(arc)));
            var estimate = cost + guide.Cost[label.Leg][head];
            if (double.IsFinite(estimate) && km + guide.Km[label.Leg][head] <= request.MaxKm + RouteRequest.KmTolerance
                && !Passes(index, head))
            {
                open.Enqueue(labels.Count, (estimate, -label.Hops));
                labels.Add(new Label(head, label.Leg + (head == guide.Stops[label.Leg] ? 1 : 0), index, arc, label.Hops + 1, cost, km));
            }
        }
    }

    private bool Passes(int index, int node)
    {
        while (index >= 0 && labels[index].Node != node)
        {
            index = labels[index].Parent;
        }

        return index >= 0;
    }

    private sealed record Guide(int[] Stops, double[][] Cost, double[][] Km);

    private readonly record struct Label(int Node, int Leg, int Parent, int Arc, int Hops, double Cost, double Km);
}
