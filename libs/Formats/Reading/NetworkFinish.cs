using Google.Protobuf.Collections;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>What every format's network needs once its files are read: nodes, ids, no self-loops, and lengths.</summary>
internal static class NetworkFinish
{
    public const string DownNote = "nodes and links that are marked as down were kept";

    public static void Apply(Draft draft, string fileName)
    {
        if (draft.Options.Wavelengths is { } wavelengths)
        {
            draft.Network.Wavelengths = wavelengths;
        }

        if (draft.Instance.Name.Length == 0 && !draft.IsNative)
        {
            draft.Instance.Name = Path.GetFileNameWithoutExtension(fileName);
        }

        if (draft.Findings.HasUnreadFile || (draft.IsNative && draft.Options.Tables.Count == 0))
        {
            return;
        }

        if (draft.Network.Nodes.Count == 0 && draft.Network.Links.Count == 0)
        {
            var advice = draft.Instance.Demands.Count > 0
                ? $", only demands ({draft.Instance.Demands.Count:N0}). Name a network's file, and give this one with --demands" : "";
            draft.Findings.GiveUpFile(
                draft.Findings.HasErrors ? [] : [new InputError(fileName, $"the file holds no fibre network{advice}.")]);
            return;
        }

        ResolveEnds(draft);
        DropSelfLoops(draft);
        Number(draft.Network.Links, "L", link => link.Id, (link, id) => link.Id = id);
        FillRiskGroups(draft);
        Geography.EstimateLengths(draft);
        if (draft.Network.Links.Count == 0)
        {
            draft.Note("the file holds nodes, but no fibre network: it has no links");
        }
    }

    /// <summary>For formats in which a link's id need not be unique. If any repeats, all links are numbered anew.</summary>
    public static void ForgetRepeatedLinkIds(Draft draft)
    {
        HashSet<string> ids = [];
        if (draft.Network.Links.FirstOrDefault(link => link.Id.Length > 0 && !ids.Add(link.Id)) is { } repeated)
        {
            draft.Note($"link ids such as {Findings.Quote(repeated.Id)} repeat, so the links were renamed L1, L2 and so on");
            foreach (var link in draft.Network.Links)
            {
                link.Id = "";
            }
        }
    }

    /// <summary>Gives each record without an id the prefix and its position, or the next such id that is free.</summary>
    public static void Number<T>(IList<T> records, string prefix, Func<T, string> idOf, Action<T, string> setId)
    {
        var taken = records.Select(idOf).ToHashSet();
        var next = 0;
        for (var i = 0; i < records.Count; i++)
        {
            if (idOf(records[i]).Length == 0)
            {
                next = Math.Max(next, i) + 1;
                while (taken.Contains($"{prefix}{next}"))
                {
                    next++;
                }

                setId(records[i], $"{prefix}{next}");
            }
        }
    }

    /// <summary>Keeps the records that pass, in their order.</summary>
    public static void Keep<T>(this RepeatedField<T> records, Func<T, bool> passes)
    {
        var kept = records.Where(passes).ToList();
        records.Clear();
        records.AddRange(kept);
    }

    private static void ResolveEnds(Draft draft)
    {
        if (draft.Network.Nodes.Count == 0)
        {
            AddNodesOfLinks(draft);
        }

        foreach (var link in draft.Network.Links)
        {
            (link.Source, link.Target) = (draft.Names.Node(link.Source), draft.Names.Node(link.Target));
        }
    }

    private static void AddNodesOfLinks(Draft draft)
    {
        HashSet<string> exact = [""], loose = [];
        foreach (var link in draft.Network.Links)
        {
            foreach (var end in (ReadOnlySpan<string>)[link.Source, link.Target])
            {
                if (exact.Add(end) && loose.Add(LooseName.Of(end)))
                {
                    draft.Add(new Node { Id = end }, draft.Places[link]);
                }
            }
        }
    }

    private static void DropSelfLoops(Draft draft) => draft.Network.Links.Keep(link =>
    {
        if (link.Source != link.Target || draft.Names.FindNode(link.Source) is null)
        {
            return true;
        }

        draft.Names.Replace(link, null);
        draft.Note("self-loops were dropped", $"{link.Source} ({Path.GetFileName(draft.Places[link].ToString())})");
        return false;
    });

    private static void FillRiskGroups(Draft draft)
    {
        foreach (var (group, link) in draft.Memberships)
        {
            if (draft.Names.Survivor(link) is { } member)
            {
                group.Links.Add(member.Id);
            }
        }

        foreach (var group in draft.Network.RiskGroups)
        {
            draft.Names.ResolveLinks(group.Links);
            if (group.Links.Count > 1 && group.Links.Count == draft.Network.Links.Count)
            {
                draft.Note("risk groups hold every link, so nothing can survive their failure", group.Id);
            }
        }
    }
}
