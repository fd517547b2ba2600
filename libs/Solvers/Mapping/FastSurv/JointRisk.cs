namespace Waveplan.Solvers.Mapping;

/// <summary>
/// FastSurv's memory (P, formulas 3 to 5): for each pair of lightpaths, the chance that a failure that cuts both strands both.
/// </summary>
internal sealed class JointRisk(IpNetwork network, double memory)
{
    /// <summary>A certain loss would weigh infinitely, and bar routes that may be the only ones.</summary>
    private const double NearlyCertain = 1 - 1e-9;

    private readonly Islands islands = new(network);
    private readonly Dictionary<long, (int Shared, int Stranded)> counts = [];
    private readonly Dictionary<long, double> chances = [];
    private double usual = double.NaN;

    /// <summary>The lightpaths that some failure strands, as of the last <see cref="Evaluate"/>.</summary>
    public SortedSet<int> Stranded { get; } = [];

    /// <summary>F of formula 1: the pairs of a lightpath and a failure that strands it.</summary>
    public int StrandedPairs { get; private set; }

    public void Evaluate(IpRouting routing)
    {
        Stranded.Clear();
        StrandedPairs = 0;
        for (var failure = 0; failure < network.Failures.Count; failure++)
        {
            if (Play(routing, failure))
            {
                foreach (var lightpath in routing.Survivability.CutBy(failure))
                {
                    if (islands.Strands(lightpath))
                    {
                        Stranded.Add(lightpath);
                        StrandedPairs++;
                    }
                }
            }
        }
    }

    /// <summary>Moves each pair's chance toward what this routing shows. The first routing sets every pair to its mean.</summary>
    public void Learn(IpRouting routing)
    {
        counts.Clear();
        for (var failure = 0; failure < network.Failures.Count; failure++)
        {
            var splits = Play(routing, failure);
            var cut = routing.Survivability.CutBy(failure);
            for (var i = 0; i < cut.Length; i++)
            {
                foreach (var other in cut[..i])
                {
                    var (shared, stranded) = counts.GetValueOrDefault(Pair(cut[i], other));
                    var strandsBoth = splits && islands.Strands(cut[i]) && islands.Strands(other);
                    counts[Pair(cut[i], other)] = (shared + 1, stranded + (strandsBoth ? 1 : 0));
                }
            }
        }

        if (double.IsNaN(usual))
        {
            usual = counts.Values.Sum(pair => (double)pair.Stranded) / Math.Max(1, counts.Values.Sum(pair => (double)pair.Shared));
        }

        foreach (var (pair, (shared, stranded)) in counts)
        {
            chances[pair] = (memory * chances.GetValueOrDefault(pair, usual)) + ((1 - memory) * stranded / shared);
        }
    }

    /// <summary>
    /// Formulas 6 and 7 as a sum: −log of the chance that the failure strands the lightpath with none of those that it cuts now.
    /// </summary>
    public double Weight(IpRouting routing, int failure, int lightpath)
    {
        var safe = 1.0;
        foreach (var other in routing.Survivability.CutBy(failure))
        {
            safe *= 1 - Math.Min(NearlyCertain, chances.GetValueOrDefault(Pair(lightpath, other), usual));
        }

        return -Math.Log(Math.Max(safe, double.Epsilon));
    }

    private long Pair(int a, int b) => ((long)Math.Min(a, b) * network.LightpathCount) + Math.Max(a, b);

    private bool Play(IpRouting routing, int failure)
    {
        var splits = routing.Survivability.Splits(failure);
        if (splits)
        {
            islands.Play(failure, routing.Survivability.CutBy(failure));
        }

        return splits;
    }
}
