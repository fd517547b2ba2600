using System.Globalization;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>The min-RWA benchmarks' text: the counts of nodes, arcs and requests, then the arcs, then the one-way requests.</summary>
internal sealed class MinRwaFormat : IFormat
{
    public string Name => "min-RWA text";

    public bool Recognises(Source source) =>
        source.IsPlainText && source.Lines().Take(2).Select(line => Numbers(line.Text)).ToList() is [[_, _, _], [_, _]];

    public void Read(Source source, Draft draft)
    {
        var (head, counts) = source.Lines().Select(line => (line.Place, Numbers(line.Text))).First();
        var (nodes, arcs, requests) = (counts[0], counts[1], counts[2]);
        for (var node = 0; node < nodes; node++)
        {
            draft.Add(new Node { Id = $"{node}" }, head);
        }

        Dictionary<(int, int), Demand> demands = [];
        var read = 0L;
        foreach (var (place, line) in source.Lines().Skip(1))
        {
            if (++read - arcs > Limits.Lightpaths)
            {
                throw FileLimits.TooMany(place.ToString(), "requests", Limits.Lightpaths);
            }

            if (Numbers(line) is not [var from, var to] || Math.Max(from, to) >= nodes)
            {
                draft.Fail(place, $"{Findings.Quote(line)} is not two node numbers from 0 to {nodes - 1}.");
            }
            else if (read <= arcs)
            {
                draft.Add(new Link { Source = draft.Network.Nodes[from].Id, Target = draft.Network.Nodes[to].Id }, place);
            }
            else if (demands.TryGetValue((from, to), out var demand))
            {
                demand.Count = demand.Lightpaths() + 1;
            }
            else
            {
                demands[(from, to)] =
                    draft.Add(new Demand { Source = draft.Network.Nodes[from].Id, Target = draft.Network.Nodes[to].Id }, place);
            }
        }

        if (read != (long)arcs + requests)
        {
            draft.Fail(head,
                $"the first line promises {arcs.Of("arc")} and {requests.Of("request")}, but {read.Of("line follows", "lines follow")}.");
        }

        if (demands.Count < requests)
        {
            draft.NoteOnTraffic($"repeated requests became counts: {requests:N0} lightpaths in {demands.Count.Of("demand")}");
        }

        draft.OneWay = true;
        FibrePairs.Fold(draft, draft.Network.Links);
    }

    /// <summary>The line's whole numbers; none if it holds anything else.</summary>
    private static int[] Numbers(string line)
    {
        var words = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var numbers = new int[words.Length];
        for (var i = 0; i < words.Length; i++)
        {
            if (!int.TryParse(words[i], NumberStyles.None, CultureInfo.InvariantCulture, out numbers[i]))
            {
                return [];
            }
        }

        return numbers;
    }
}
