namespace Waveplan.Solvers.Mapping;

/// <summary>How unsurvivable a routing is.</summary>
internal enum Penalty
{
    /// <summary>f1: the failures that split the IP network.</summary>
    Failures,

    /// <summary>f2: the lightpaths that each failure strands, summed.</summary>
    StrandedSum,

    /// <summary>f3: the most lightpaths that one failure strands.</summary>
    StrandedMost,
}

/// <summary>
/// The evolutionary algorithm's fitness: cost, plus a factor times the overloaded links and the penalty. Lower is better.
/// </summary>
internal sealed class Fitness(IpNetwork network, Penalty penalty, double factor)
{
    private readonly Islands islands = new(network);

    public (double Value, int Violations) Of(IpRouting routing)
    {
        var violations = Unsurvivability(routing);
        for (var link = 0; routing.Overload > 0 && link < network.Fibres.LinkCount; link++)
        {
            violations += routing.Room(link) < 0 ? 1 : 0;
        }

        return (routing.Cost + (factor * violations), violations);
    }

    private int Unsurvivability(IpRouting routing)
    {
        var total = 0;
        for (var failure = 0; failure < network.Failures.Count; failure++)
        {
            if (routing.Survivability.Splits(failure))
            {
                total = penalty switch
                {
                    Penalty.Failures => total + 1,
                    Penalty.StrandedSum => total + Stranded(routing, failure),
                    _ => Math.Max(total, Stranded(routing, failure)),
                };
            }
        }

        return total;
    }

    /// <summary>At least one, since a router's failure can split the IP network without cutting any lightpath that passes it.</summary>
    private int Stranded(IpRouting routing, int failure)
    {
        var cut = routing.Survivability.CutBy(failure);
        islands.Play(failure, cut);
        var stranded = 0;
        foreach (var lightpath in cut)
        {
            stranded += islands.Strands(lightpath) ? 1 : 0;
        }

        return Math.Max(1, stranded);
    }
}
