using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>Folds records of single fibres, A to B and B to A, into links.</summary>
internal static class FibrePairs
{
    public const string UnequalNote = "links whose two directions differ in length got the longer one";

    /// <summary>The share of records with a reverse from which a file that does not say so counts as listing both directions.</summary>
    private const double ShareListedTwice = 0.8;

    /// <summary>For formats that may list a link once or twice. A few reverse records among many are parallel links.</summary>
    /// <param name="draft">The draft whose links are folded.</param>
    /// <param name="first">The index of the first link that this file added.</param>
    public static void FoldIfListedTwice(Draft draft, int first = 0)
    {
        var bundles = Bundles(draft.Network.Links.Skip(first));
        var paired = bundles.Sum(bundle => 2 * Math.Min(bundle.Out.Count, bundle.Back.Count));
        if (paired > 0 && paired >= ShareListedTwice * bundles.Sum(bundle => bundle.Out.Count + bundle.Back.Count))
        {
            Fold(draft, bundles, null);
            return;
        }

        foreach (var (_, back) in bundles.Where(bundle => bundle.Back.Count > 0))
        {
            draft.Note("most links are listed once, so those listed in both directions were kept as parallel links", Ends(back[0]));
        }
    }

    /// <summary>For a graph that says that it has no parallel edges, in which B-A can only repeat A-B.</summary>
    public static void FoldOpposites(Draft draft) =>
        Fold(draft, Bundles(draft.Network.Links).FindAll(bundle => bundle.Back.Count > 0), null);

    /// <summary>For formats whose records are one-way fibres.</summary>
    /// <param name="draft">The draft whose links are folded.</param>
    /// <param name="fibres">Those of its links that are single fibres.</param>
    /// <param name="opposite">The reverse of a fibre, where the file states it.</param>
    public static void Fold(Draft draft, IEnumerable<Link> fibres, Func<Link, Link?>? opposite = null) =>
        Fold(draft, Bundles(fibres), opposite);

    private static void Fold(Draft draft, List<(List<Link> Out, List<Link> Back)> bundles, Func<Link, Link?>? opposite)
    {
        var before = draft.Network.Links.Count;
        foreach (var (outward, back) in bundles)
        {
            if (opposite is not null)
            {
                PairAsStated(draft, outward, back, opposite);
            }

            if (Math.Min(outward.Count, back.Count) > 0 && outward.Count + back.Count > 2)
            {
                draft.Note("the pairing of parallel one-way fibres was inferred from their lengths", Ends(outward[0]));
            }

            PairByLength(draft, outward, back);
        }

        draft.Network.Links.Keep(link => ReferenceEquals(draft.Names.Survivor(link), link));
        if (before - draft.Network.Links.Count is > 0 and var pairs)
        {
            draft.Note($"opposite directions were folded: {2 * pairs:N0} one-way records into {pairs.Of("link")}");
        }
    }

    private static void PairAsStated(Draft draft, List<Link> outward, List<Link> back, Func<Link, Link?> opposite)
    {
        var free = back.ToHashSet<Link>(ReferenceEqualityComparer.Instance);
        outward.RemoveAll(link => opposite(link) is { } reverse && free.Remove(reverse) && Join(draft, link, reverse));
        back.RemoveAll(link => !free.Contains(link));
    }

    /// <summary>Pairs equal lengths first, and the rest from the shortest up.</summary>
    private static void PairByLength(Draft draft, List<Link> outward, List<Link> back)
    {
        if (outward is [var one] && back is [var other])
        {
            Join(draft, one, other);
            return;
        }

        var byLength = back.GroupBy(link => link.LengthKm).ToDictionary(same => same.Key, same => new Queue<Link>(same));
        outward.RemoveAll(link =>
            byLength.TryGetValue(link.LengthKm, out var same) && same.TryDequeue(out var reverse) && Join(draft, link, reverse));
        var rest = new Queue<Link>(byLength.Values.SelectMany(same => same).OrderBy(link => link.LengthKm));
        var single = outward.OrderBy(link => link.LengthKm).Where(link => !(rest.TryDequeue(out var reverse) && Join(draft, link, reverse)))
            .ToList();
        foreach (var link in single.Concat(rest))
        {
            draft.Note("fibres with no reverse were each taken as a link in both directions", Ends(link));
        }
    }

    /// <summary>Makes the link no better than either of its fibres. Always true, so that it can stand in a condition.</summary>
    private static bool Join(Draft draft, Link link, Link reverse)
    {
        if (link.HasLengthKm && reverse.HasLengthKm && Math.Abs(link.LengthKm - reverse.LengthKm) > 1e-6)
        {
            draft.Note(UnequalNote, $"{Ends(link)} ({link.LengthKm} and {reverse.LengthKm} km)");
        }

        if (reverse.HasLengthKm)
        {
            // A negative length must reach the validator.
            var least = Math.Min(link.LengthKm, reverse.LengthKm);
            link.LengthKm = least < 0 ? least : Math.Max(link.LengthKm, reverse.LengthKm);
        }

        if (reverse.HasWavelengths && reverse.Wavelengths != link.Wavelengths)
        {
            draft.Note("links whose two directions differ in wavelengths got the smaller number", Ends(link));
            link.Wavelengths = link.HasWavelengths ? Math.Min(link.Wavelengths, reverse.Wavelengths) : reverse.Wavelengths;
        }

        if (reverse.Reserved.Count > 0)
        {
            link.Reserved.AddRange([.. reverse.Reserved.Except(link.Reserved)]);
        }

        draft.Names.Replace(reverse, link);
        return true;
    }

    /// <summary>The records between each two nodes: those in the direction of the first, and those against it.</summary>
    private static List<(List<Link> Out, List<Link> Back)> Bundles(IEnumerable<Link> links)
    {
        Dictionary<(string, string), (List<Link> Out, List<Link> Back)> bundles = [];
        foreach (var link in links.Where(link => link.Source != link.Target))
        {
            if (bundles.TryGetValue((link.Target, link.Source), out var bundle))
            {
                bundle.Back.Add(link);
            }
            else if (!bundles.TryAdd((link.Source, link.Target), ([link], [])))
            {
                bundles[(link.Source, link.Target)].Out.Add(link);
            }
        }

        return [.. bundles.Values];
    }

    private static string Ends(Link link) => $"{link.Source}-{link.Target}";
}
