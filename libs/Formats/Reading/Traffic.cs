using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>Turns a file's traffic into the instance's demands: their nodes, their counts and their direction.</summary>
internal static class Traffic
{
    /// <summary>Keeps 0.3 / 0.1 at three lightpaths.</summary>
    private const double RoundingSlack = 1e-12;

    /// <param name="traffic">The draft that holds the demands.</param>
    /// <param name="plant">The draft of the network, which gets them. It may be the same.</param>
    public static void Apply(Draft traffic, Draft plant)
    {
        var demands = traffic.Instance.Demands;
        traffic.Findings.FileName = traffic.TrafficFile ?? traffic.Findings.FileName;
        if (!traffic.IsNative || traffic.TrafficFile is not null)
        {
            ResolveNames(traffic);
            NetworkFinish.Number(demands, "D", demand => demand.Id, (demand, id) => demand.Id = id);
        }

        CountLightpaths(traffic);
        plant.Instance.OneWay = SettleDirection(traffic);
        if (traffic != plant)
        {
            plant.Instance.Demands.Clear();
            plant.Instance.Demands.AddRange(demands);
        }
    }

    private static void ResolveNames(Draft draft) => draft.Instance.Demands.Keep(demand =>
    {
        (demand.Source, demand.Target) = (draft.Names.Node(demand.Source), draft.Names.Node(demand.Target));
        foreach (var nodes in (ReadOnlySpan<IList<string>>)[demand.Via, demand.AvoidNodes])
        {
            for (var i = 0; i < nodes.Count; i++)
            {
                nodes[i] = draft.Names.Node(nodes[i]);
            }
        }

        if (demand.AvoidLinks.Count > 0)
        {
            draft.Names.ResolveLinks(demand.AvoidLinks);
        }

        var local = demand.Source == demand.Target && draft.Names.FindNode(demand.Source) is not null;
        if (local)
        {
            draft.Note("demands that start and end at one node need no lightpath, and were dropped", demand.Id.Length > 0
                ? demand.Id : demand.Source);
        }

        return !local;
    });

    private static void CountLightpaths(Draft draft)
    {
        if (draft.Options.Rate is not { } rate)
        {
            if (draft.Volumes.Count > 0)
            {
                draft.Note("each demand is one lightpath, whatever its volume. Give --rate to turn volumes into lightpaths");
            }

            return;
        }

        if (draft.Volumes.Count == 0 && !draft.Findings.HasErrors)
        {
            draft.Findings.Fail(draft.Findings.FileName,
                "a rate was given, but no demand has a volume to divide by it. Name a column \"volume\", or leave out --rate.");
        }

        draft.Instance.Demands.Keep(demand =>
        {
            if (draft.Volumes.TryGetValue(demand, out var volume))
            {
                demand.Count = (int)Math.Min(int.MaxValue, Math.Ceiling(volume / rate * (1 - RoundingSlack)));
                if (demand.Count == 0)
                {
                    draft.Note("demands with no volume were dropped", demand.Id);
                    return false;
                }
            }

            return true;
        });
    }

    /// <summary>Whether the instance is one-way. Folds opposite demands if they are one-way in the file and must be duplex.</summary>
    private static bool SettleDirection(Draft draft)
    {
        var (options, demands) = (draft.Options, draft.Instance.Demands);
        if (options.Direction == Direction.OneWay)
        {
            return true;
        }

        var oneWay = draft.OneWay ?? ListsBothDirections(demands);
        if (!oneWay || demands.Count == 0)
        {
            return oneWay && draft.IsNative && options is { Direction: Direction.AsFiled, IpLinks: false };
        }

        if (options.Direction == Direction.Duplex || (options.IpLinks && !draft.IsNative))
        {
            FoldOpposites(draft);
            return false;
        }

        if (options.IpLinks)
        {
            draft.Note("each one-way demand is taken as a duplex IP link. Give --duplex to fold opposite ones");
        }
        else if (draft.OneWay is null)
        {
            draft.Note("traffic is listed in both directions, so demands are one-way. Give --duplex to fold opposite ones");
        }

        return !options.IpLinks;
    }

    private static bool ListsBothDirections(IList<Demand> demands)
    {
        var ends = demands.Select(demand => (demand.Source, demand.Target)).ToHashSet();
        return ends.Any(pair => ends.Contains((pair.Target, pair.Source)));
    }

    /// <summary>
    /// The direction that comes first stays, and grows to the other's count. Demands with different route rules stay apart.
    /// </summary>
    private static void FoldOpposites(Draft draft)
    {
        var demands = draft.Instance.Demands;
        var before = demands.Count;
        Dictionary<(string, string, string), (Demand First, long Surplus)> kept = [];
        demands.Keep(demand =>
        {
            var reverse = (demand.Target, demand.Source, Rules(demand, demand.Via.Reverse()));
            var folds = demand.Lightpaths() >= 0 && kept.ContainsKey(reverse);
            var key = folds ? reverse : (demand.Source, demand.Target, Rules(demand, demand.Via));
            var (first, surplus) = kept.GetValueOrDefault(key, (demand, 0));
            kept[key] = (first, surplus + (folds ? -demand.Lightpaths() : demand.Lightpaths()));
            return !folds;
        });
        foreach (var (first, surplus) in kept.Values.Where(entry => entry.Surplus < 0 && entry.First.Lightpaths() >= 0))
        {
            first.Count = (int)Math.Min(int.MaxValue, first.Lightpaths() - surplus);
        }

        draft.Note(demands.Count == before ? "one-way demands were made duplex; none had an opposite to fold"
            : $"opposite demands were folded, each pair into one with the larger count: "
                + $"{before:N0} one-way into {demands.Count:N0} duplex");
    }

    private static string Rules(Demand demand, IEnumerable<string> via) =>
        !demand.HasMaxKm && demand.Via.Count + demand.AvoidNodes.Count + demand.AvoidLinks.Count == 0 ? ""
        : string.Join('\0', [$"{demand.MaxKm}", .. via, "", .. demand.AvoidNodes.Order(), "", .. demand.AvoidLinks.Order()]);
}
